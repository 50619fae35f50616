/* Calls every function of the C API, rightly and wrongly. */
#include <stdio.h>
#include <stdlib.h>

#include "check.h"

void check(bool holds, const char *what, const char *file, int line) {
    if (holds) return;
    fprintf(stderr, "%s:%d: %s\nthe last message: %s\n", file, line, what, treerank_message());
    exit(1);
}

bool is_text(const char *text, size_t len, const char *expected) {
    return text && len == strlen(expected) && strcmp(text, expected) == 0;
}

const char *document(char room[DOCUMENT_ROOM], int number) {
    const char *pattern =
        "{\"id\":%d,\"user\":{\"name\":\"user%d\"},\"price\":1.50,\"tags\":[\"\xc3\xa9\",null]}";
    snprintf(room, DOCUMENT_ROOM, pattern, number * 7919 % 10007, number % 7);
    return room;
}

treerank_dictionary *train(int first) {
    treerank_trainer *trainer;
    treerank_dictionary *dictionary;
    char room[DOCUMENT_ROOM];
    OK(treerank_trainer_new(NULL, &trainer));
    for (int number = first; number < first + 60; number++) {
        OK(treerank_trainer_add(trainer, TREERANK_JSON, S(document(room, number))));
    }
    OK(treerank_trainer_train(trainer, &dictionary));
    treerank_free(trainer);
    return dictionary;
}

treerank_options *option(treerank_option which, size_t value) {
    treerank_options *options;
    OK(treerank_options_new(&options));
    OK(treerank_options_set(options, which, value));
    return options;
}

static const uint32_t PARENTS[] = {2, 3, 3, TREERANK_NONE, 2};
static const treerank_label LABELS[] = {
    {"hosts", 5}, {NULL, 0}, {"etc", 3}, {"root", 4}, {"\xff\0x", 3}};
const treerank_tree FILES = {5, PARENTS, LABELS};

void check_files(const treerank_tree *tree) {
    const uint32_t parents[] = {TREERANK_NONE, 0, 0, 2, 2};
    const size_t given_as[] = {3, 1, 2, 0, 4};
    CHECK(tree->count == 5 && memcmp(tree->parents, parents, sizeof parents) == 0);
    for (size_t node = 0; node < 5; node++) {
        treerank_label label = tree->labels[node], given = LABELS[given_as[node]];
        CHECK(label.len == given.len && label.data[label.len] == 0);
        CHECK(label.len == 0 || memcmp(label.data, given.data, label.len) == 0);
    }
}

static void test_basics(void) {
    CHECK(strcmp(treerank_message(), "") == 0);
    CHECK(strncmp(treerank_version(), "1.", 2) == 0);
    treerank_free(NULL);
    NULL_IS_REFUSED(treerank_options_new(NULL));
    NULL_IS_REFUSED(treerank_options_set(NULL, TREERANK_BARE, 1));
    treerank_options *options = option(TREERANK_MAX_NODES, SIZE_MAX);
    FAILS(treerank_options_set(options, -1, 1), TREERANK_MISUSE, "-1 is not a treerank_option");
    treerank_free(options);
}

int main(void) {
    test_basics();
    test_dictionaries();
    treerank_dictionary *dictionary = train(0);
    test_rows(dictionary);
    test_pages(dictionary);
    test_threads(dictionary);
    treerank_free(dictionary);
    test_families();
    test_views();
    return 0;
}
