#include "check.h"

#define PAGE_BYTES 64

static char *text, room[DOCUMENT_ROOM];
static uint8_t *page;
static size_t len, page_len, count;
static bool added;

/* Checks that the page holds the documents from `first` on, and returns the number of the next. */
static int check_page(const treerank_dictionary *dictionary, int first) {
    treerank_reader *reader;
    CHECK(page_len <= PAGE_BYTES);
    OK(treerank_reader_open(dictionary, NULL, page, page_len, &reader));
    treerank_free(page);
    OK(treerank_reader_count(reader, &count));
    for (size_t index = count; index-- > 0;) {
        GIVES(treerank_reader_get(reader, index, S("/price"), &text, &len), "1.50");
        GIVES(treerank_reader_unpack(reader, index, TREERANK_JSON, &text, &len),
              document(room, first + (int)index));
    }
    treerank_free(reader);
    return first + (int)count;
}

static void test_filling(const treerank_dictionary *dictionary) {
    treerank_options *options = option(TREERANK_PAGE_BYTES, PAGE_BYTES);
    treerank_page_writer *writer;
    OK(treerank_page_writer_new(dictionary, options, &writer));
    treerank_free(options);
    int checked = 0;
    for (int number = 0; number < 200; number += added) {
        OK(treerank_page_writer_add(writer, TREERANK_JSON, S(document(room, number)), &added));
        if (!added) {
            OK(treerank_page_writer_finish(writer, &page, &page_len));
            CHECK((checked = check_page(dictionary, checked)) == number);
        }
    }
    OK(treerank_page_writer_finish(writer, &page, &page_len));
    CHECK(checked > 0 && check_page(dictionary, checked) == 200);

    const char *large =
        "\"Jived fox nymph grabs quick waltz; SPHINX OF BLACK QUARTZ, JUDGE MY VOW! "
        "31415926535897932384\"";
    FAILS(treerank_page_writer_add(writer, TREERANK_JSON, S(large), &added), TREERANK_LIMIT,
          "page");
    treerank_free(writer);
}

static void test_wrong_reading(treerank_reader *reader) {
    treerank_tree *tree;
    FAILS(treerank_reader_unpack(reader, 2, TREERANK_JSON, &text, &len), TREERANK_MISUSE,
          "no value 2");
    FAILS(treerank_reader_unpack_tree(reader, SIZE_MAX, &tree), TREERANK_MISUSE, "no value");
    FAILS(treerank_reader_get(reader, 0, S("\xff"), &text, &len), TREERANK_INVALID, "UTF-8");
    NULL_IS_REFUSED(treerank_reader_count(NULL, &count));
    NULL_IS_REFUSED(treerank_reader_unpack(NULL, 0, TREERANK_JSON, &text, &len));
    NULL_IS_REFUSED(treerank_reader_unpack_tree(NULL, 0, &tree));
    NULL_IS_REFUSED(treerank_reader_get(NULL, 0, S(""), &text, &len));
}

/* Each handle outlives the dictionary that it was made with. */
static void test_trees(void) {
    treerank_dictionary *dictionary = train(0);
    treerank_page_writer *writer;
    OK(treerank_page_writer_new(dictionary, NULL, &writer));
    NULL_IS_REFUSED(treerank_page_writer_new(dictionary, NULL, NULL));
    treerank_free(dictionary);

    OK(treerank_page_writer_add_tree(writer, &FILES, &added));
    FAILS(treerank_page_writer_add(writer, TREERANK_NEWICK, S("(a,"), &added), TREERANK_INVALID,
          "");
    NULL_IS_REFUSED(treerank_page_writer_add(writer, TREERANK_JSON, S("1"), NULL));
    NULL_IS_REFUSED(treerank_page_writer_add(NULL, TREERANK_JSON, S("1"), &added));
    NULL_IS_REFUSED(treerank_page_writer_add_tree(writer, NULL, &added));
    NULL_IS_REFUSED(treerank_page_writer_finish(NULL, &page, &page_len));
    NULL_IS_REFUSED(treerank_page_writer_finish(writer, &page, NULL));
    OK(treerank_page_writer_add(writer, TREERANK_NEWICK, S("(a:1,b);"), &added));
    OK(treerank_page_writer_finish(writer, &page, &page_len));
    treerank_free(writer);

    treerank_reader *reader, *refused;
    treerank_tree *tree;
    dictionary = train(0);
    OK(treerank_reader_open(dictionary, NULL, page, page_len, &reader));
    FAILS(treerank_reader_open(dictionary, NULL, page, page_len - 1, &refused), TREERANK_DAMAGED,
          "checksum");
    FAILS(treerank_reader_open(NULL, NULL, page, page_len, &refused), TREERANK_WRONG_DICTIONARY,
          "needs");
    FAILS(treerank_unpack(dictionary, NULL, TREERANK_JSON, page, page_len, &text, &len),
          TREERANK_DAMAGED, "page");
    NULL_IS_REFUSED(treerank_reader_open(dictionary, NULL, NULL, 1, &refused));
    treerank_free(dictionary);
    treerank_free(page);

    test_wrong_reading(reader);
    GIVES(treerank_reader_unpack(reader, 1, TREERANK_NEWICK, &text, &len), "(a:1,b);");
    OK(treerank_reader_unpack_tree(reader, 0, &tree));
    treerank_free(reader);
    check_files(tree);
    treerank_free(tree);
}

void test_pages(const treerank_dictionary *dictionary) {
    test_filling(dictionary);
    test_trees();
}
