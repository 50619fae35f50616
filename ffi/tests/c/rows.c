#include <stdlib.h>

#include "check.h"

static char *text;
static uint8_t *row;
static size_t len, row_len;

static void round_trip(const treerank_dictionary *dictionary, treerank_options *options,
                       treerank_format format, const char *given) {
    OK(treerank_pack(dictionary, options, format, S(given), &row, &row_len));
    GIVES(treerank_unpack(dictionary, options, format, row, row_len, &text, &len), given);
    treerank_free(row);
    treerank_free(options);
}

static void test_texts(const treerank_dictionary *dictionary, const char *given) {
    round_trip(dictionary, NULL, TREERANK_JSON, given);
    round_trip(NULL, NULL, TREERANK_JSON, given);
    round_trip(dictionary, option(TREERANK_BEST, 1), TREERANK_JSON, given);
    round_trip(dictionary, NULL, TREERANK_NEWICK, "[&R]((ash:1,'wych elm':2.50[old])90:1,oak);");

    OK(treerank_pack(dictionary, NULL, TREERANK_JSON, S(given), &row, &row_len));
    size_t tagged_len = row_len;
    CHECK(tagged_len < strlen(given) / 4);
    treerank_free(row);
    round_trip(dictionary, option(TREERANK_BARE, 1), TREERANK_JSON, given);
    CHECK(row_len == tagged_len - 3);

    FAILS(treerank_pack(NULL, NULL, TREERANK_JSON, S("\"a\xff\""), &row, &row_len),
          TREERANK_INVALID, "UTF-8 at byte 2");
    CHECK(!row && row_len == 0);
    FAILS(treerank_pack(NULL, NULL, TREERANK_JSON, "1\0", 2, &row, &row_len), TREERANK_INVALID,
          "column 2");
    FAILS(treerank_pack(NULL, NULL, TREERANK_JSON, NULL, 0, &row, &row_len), TREERANK_INVALID, "");
    FAILS(treerank_pack(NULL, NULL, TREERANK_NEWICK, S("(a,b);(c,d);"), &row, &row_len),
          TREERANK_INVALID, "");
    treerank_options *shallow = option(TREERANK_MAX_DEPTH, 2);
    FAILS(treerank_pack(NULL, shallow, TREERANK_JSON, S("[[[1]]]"), &row, &row_len), TREERANK_LIMIT,
          "depth");
    round_trip(NULL, shallow, TREERANK_JSON, "[[1]]");
    FAILS(treerank_pack(NULL, NULL, 2, S("1"), &row, &row_len), TREERANK_MISUSE, "treerank_format");
    NULL_IS_REFUSED(treerank_pack(NULL, NULL, TREERANK_JSON, NULL, 1, &row, &row_len));
    NULL_IS_REFUSED(treerank_pack(NULL, NULL, TREERANK_JSON, S("1"), NULL, &row_len));
    NULL_IS_REFUSED(treerank_pack(NULL, NULL, TREERANK_JSON, S("1"), &row, NULL));
}

static void test_reading(const treerank_dictionary *dictionary) {
    GIVES(treerank_get(dictionary, NULL, row, row_len, S("/user/name"), &text, &len), "\"user2\"");
    GIVES(treerank_get(dictionary, NULL, row, row_len, S("/tags/1"), &text, &len), "null");
    OK(treerank_get(dictionary, NULL, row, row_len, S("/none"), &text, &len));
    CHECK(!text && len == 0);
    FAILS(treerank_get(dictionary, NULL, row, row_len, S("user"), &text, &len), TREERANK_INVALID,
          "Pointer");
    NULL_IS_REFUSED(treerank_get(dictionary, NULL, row, row_len, NULL, 1, &text, &len));
    NULL_IS_REFUSED(treerank_get(dictionary, NULL, NULL, 1, S(""), &text, &len));
    NULL_IS_REFUSED(treerank_unpack(dictionary, NULL, TREERANK_JSON, NULL, 1, &text, &len));
    FAILS(treerank_unpack(dictionary, NULL, TREERANK_NEWICK, row, row_len, &text, &len),
          TREERANK_INVALID, "Newick");

    treerank_dictionary *other = train(1000);
    FAILS(treerank_unpack(other, NULL, TREERANK_JSON, row, row_len, &text, &len),
          TREERANK_WRONG_DICTIONARY, "needs");
    FAILS(treerank_unpack(NULL, NULL, TREERANK_JSON, row, row_len, &text, &len),
          TREERANK_WRONG_DICTIONARY, "none");
    treerank_free(other);

    const treerank_option limits[] = {TREERANK_MAX_NODES, TREERANK_MAX_BYTES};
    for (size_t at = 0; at < 2; at++) {
        treerank_options *small = option(limits[at], 5);
        FAILS(treerank_unpack(dictionary, small, TREERANK_JSON, row, row_len, &text, &len),
              TREERANK_LIMIT, "limit");
        treerank_free(small);
    }
}

/* Each damaged row has a block of its own size, so that valgrind sees a read past its end. */
static void test_damage(const treerank_dictionary *dictionary) {
    treerank_options *options = option(TREERANK_MAX_BYTES, 10000);
    OK(treerank_options_set(options, TREERANK_MAX_NODES, 1000));
    for (size_t kept = 1; kept <= row_len; kept++) {
        uint8_t *copy = memcpy(malloc(kept), row, kept);
        treerank_status status =
            treerank_unpack(dictionary, options, TREERANK_JSON, copy, kept, &text, &len);
        CHECK((status == TREERANK_OK) == (kept == row_len));
        treerank_free(text);
        for (size_t bit = 0; bit < 8 * kept; bit++) {
            copy[bit / 8] ^= (uint8_t)(1 << bit % 8);
            status = treerank_unpack(dictionary, options, TREERANK_JSON, copy, kept, &text, &len);
            CHECK(status != TREERANK_BUG && (status == TREERANK_OK) == (text != NULL));
            treerank_free(text);
            copy[bit / 8] = row[bit / 8];
        }
        free(copy);
    }
    treerank_free(options);
}

static void refuse_parents(size_t count, const uint32_t *parents, const char *words) {
    treerank_tree tree = {count, parents, NULL};
    FAILS(treerank_pack_tree(NULL, NULL, &tree, &row, &row_len), TREERANK_INVALID, words);
}

static void test_trees(const treerank_dictionary *dictionary) {
    treerank_tree *tree;
    OK(treerank_pack_tree(dictionary, NULL, &FILES, &row, &row_len));
    OK(treerank_unpack_tree(dictionary, NULL, row, row_len, &tree));
    check_files(tree);
    treerank_free(tree);
    FAILS(treerank_unpack_tree(dictionary, NULL, row, 2, &tree), TREERANK_DAMAGED, "truncated");
    CHECK(!tree);
    NULL_IS_REFUSED(treerank_unpack_tree(dictionary, NULL, row, row_len, NULL));
    treerank_free(row);

    refuse_parents(0, NULL, "no root");
    refuse_parents(2, (uint32_t[]){TREERANK_NONE, TREERANK_NONE}, "both roots");
    refuse_parents(3, (uint32_t[]){TREERANK_NONE, 2, 1}, "cycle");
    refuse_parents(2, (uint32_t[]){TREERANK_NONE, 2}, "orphan");
    NULL_IS_REFUSED(treerank_pack_tree(NULL, NULL, NULL, &row, &row_len));
    treerank_tree no_parents = {1, NULL, NULL}, too_large = {SIZE_MAX, FILES.parents, NULL};
    treerank_tree no_text = {1, (uint32_t[]){TREERANK_NONE}, &(treerank_label){NULL, 1}};
    NULL_IS_REFUSED(treerank_pack_tree(NULL, NULL, &no_parents, &row, &row_len));
    NULL_IS_REFUSED(treerank_pack_tree(NULL, NULL, &no_text, &row, &row_len));
    FAILS(treerank_pack_tree(NULL, NULL, &too_large, &row, &row_len), TREERANK_LIMIT, "nodes");
}

static void test_depth(const treerank_dictionary *dictionary) {
    enum { DEPTH = 100000 };
    static uint32_t parents[DEPTH];
    for (uint32_t node = 0; node < DEPTH; node++) parents[node] = node ? node - 1 : TREERANK_NONE;
    treerank_tree path = {DEPTH, parents, NULL}, *tree;
    OK(treerank_pack_tree(dictionary, NULL, &path, &row, &row_len));
    OK(treerank_unpack_tree(dictionary, NULL, row, row_len, &tree));
    CHECK(tree->count == DEPTH && memcmp(tree->parents, parents, sizeof parents) == 0);
    treerank_free(tree);
    treerank_free(row);
}

void test_rows(const treerank_dictionary *dictionary) {
    char room[DOCUMENT_ROOM];
    const char *given = document(room, 100);
    test_texts(dictionary, given);
    OK(treerank_pack(dictionary, NULL, TREERANK_JSON, S(given), &row, &row_len));
    test_reading(dictionary);
    test_damage(dictionary);
    treerank_free(row);
    test_trees(dictionary);
    test_depth(dictionary);
}
