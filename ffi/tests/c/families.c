#include "check.h"

static char *text;
static uint8_t *blob;
static size_t len, blob_len, n;

static void refuse_count(treerank_option limit, const char *family) {
    treerank_options *options = option(limit, 50);
    FAILS(treerank_count(options, family, 200, &text, &len), TREERANK_LIMIT, "limit");
    treerank_free(options);
}

static void test_blobs(void) {
    OK(treerank_encode(NULL, "binary", NULL, S("((,),(,));"), &blob, &blob_len));
    CHECK(blob_len == 1 && blob[0] == 5);
    treerank_free(blob);
    GIVES(treerank_decode(NULL, "binary", "newick", "\x05", 1, &text, &len), "((,),(,));");

    FAILS(treerank_encode(NULL, "binary", NULL, S("(,,);"), &blob, &blob_len), TREERANK_INVALID,
          "3 children");
    FAILS(treerank_encode(NULL, "oak", NULL, S(";"), &blob, &blob_len), TREERANK_INVALID, "oak");
    FAILS(treerank_encode(NULL, "binary", "prose", S(";"), &blob, &blob_len), TREERANK_INVALID,
          "prose");
    FAILS(treerank_decode(NULL, "\xff", NULL, "\x05", 1, &text, &len), TREERANK_INVALID, "UTF-8");
    NULL_IS_REFUSED(treerank_encode(NULL, NULL, NULL, S(";"), &blob, &blob_len));
    NULL_IS_REFUSED(treerank_decode(NULL, "binary", NULL, NULL, 1, &text, &len));
    treerank_options *small = option(TREERANK_MAX_NODES, 5);
    FAILS(treerank_decode(small, "binary", NULL, "\x05", 1, &text, &len), TREERANK_LIMIT, "nodes");
    treerank_free(small);
}

static void test_ranks(void) {
    /* Catalan(40), and 25! */
    GIVES(treerank_count(NULL, "binary", 40, &text, &len), "2622127042276492108820");
    GIVES(treerank_count(NULL, "permutation", 25, &text, &len), "15511210043330985984000000");
    GIVES(treerank_rank(NULL, "binary", NULL, S("((,),(,));"), &n, &text, &len), "2");
    CHECK(n == 3);
    GIVES(treerank_unrank(NULL, "binary", NULL, 3, S("2"), &text, &len), "((,),(,));");
    GIVES(treerank_unrank(NULL, "binary", NULL, 3, S("00"), &text, &len), "(,(,(,)));");

    static char nines[2000000];
    memset(nines, '9', sizeof nines);
    FAILS(treerank_unrank(NULL, "binary", NULL, 3, nines, sizeof nines, &text, &len),
          TREERANK_INVALID, "out of range");
    FAILS(treerank_unrank(NULL, "binary", NULL, 3, S("5"), &text, &len), TREERANK_INVALID,
          "out of range");
    FAILS(treerank_unrank(NULL, "binary", NULL, 3, S("-1"), &text, &len), TREERANK_INVALID,
          "decimal");
    FAILS(treerank_unrank(NULL, "binary", NULL, SIZE_MAX, S("0"), &text, &len), TREERANK_LIMIT,
          "limit");
    NULL_IS_REFUSED(treerank_rank(NULL, "binary", NULL, S(";"), NULL, &text, &len));
    NULL_IS_REFUSED(treerank_count(NULL, NULL, 3, &text, &len));
    refuse_count(TREERANK_MAX_EXACT, "binary");
    refuse_count(TREERANK_MAX_TWINTREE, "twintree");
    refuse_count(TREERANK_MAX_UNORDERED, "free");

    /* A rank of more than a thousand digits, just below the count. */
    char *last, *tree;
    size_t last_len, tree_len;
    OK(treerank_count(NULL, "binary", 2000, &last, &last_len));
    memset(last + 10, '0', last_len - 10);
    OK(treerank_unrank(NULL, "binary", NULL, 2000, last, last_len, &tree, &tree_len));
    GIVES(treerank_rank(NULL, "binary", NULL, tree, tree_len, &n, &text, &len), last);
    treerank_free(tree);
    treerank_free(last);
}

void test_families(void) {
    test_blobs();
    test_ranks();
}
