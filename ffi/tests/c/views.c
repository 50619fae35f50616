#include "check.h"

/* In preorder: 0 apes, 1 unnamed, 2 Hominini, 3 Homo_sapiens, 4 Pan, 5 Gorilla, 6 Pongo, 7 Pan. */
#define APES "(((Homo_sapiens:6.4,Pan:6.40)Hominini:2.2,Gorilla:8.6):7,Pongo:15.6,Pan)apes;"
#define NODES 8
static const uint32_t PARENT[NODES] = {TREERANK_NONE, 0, 1, 2, 2, 1, 0, 0};
static const uint32_t NEXT[NODES] = {TREERANK_NONE, 6, 5, 4, TREERANK_NONE, TREERANK_NONE, 7,
                                     TREERANK_NONE};
static const size_t DEGREE[NODES] = {3, 2, 2, 0, 0, 0, 0, 0};
static const size_t DEPTH[NODES] = {0, 1, 2, 3, 3, 2, 1, 1};
static const size_t SIZE[NODES] = {8, 5, 3, 1, 1, 1, 1, 1};

#define IS_NODE(call, expected) (OK(call), CHECK(found == (expected)))
#define IS_COUNT(call, expected) (OK(call), CHECK(count == (expected)))
#define NO_NODE_8(call) FAILS(call, TREERANK_MISUSE, "no node 8")

static char *text;
static uint8_t *bytes;
static uint32_t found, *nodes;
static size_t len, bytes_len, count;

static void test_shape(const treerank_view *view) {
    OK(treerank_view_verify(view));
    IS_COUNT(treerank_view_count(view, &count), NODES);
    for (uint32_t node = 0; node < NODES; node++) {
        IS_NODE(treerank_view_parent(view, node, &found), PARENT[node]);
        IS_NODE(treerank_view_next_sibling(view, node, &found), NEXT[node]);
        IS_NODE(treerank_view_ancestor(view, node, DEPTH[node], &found), 0);
        IS_NODE(treerank_view_ancestor(view, node, SIZE_MAX, &found), TREERANK_NONE);
        IS_NODE(treerank_view_child(view, node, SIZE_MAX, &found), TREERANK_NONE);
        IS_COUNT(treerank_view_degree(view, node, &count), DEGREE[node]);
        IS_COUNT(treerank_view_depth(view, node, &count), DEPTH[node]);
        IS_COUNT(treerank_view_subtree_size(view, node, &count), SIZE[node]);
    }
    IS_NODE(treerank_view_child(view, 0, 1, &found), 6);
    IS_NODE(treerank_view_lca(view, 3, 5, &found), 1);

    NO_NODE_8(treerank_view_parent(view, NODES, &found));
    NO_NODE_8(treerank_view_next_sibling(view, NODES, &found));
    NO_NODE_8(treerank_view_ancestor(view, NODES, 0, &found));
    NO_NODE_8(treerank_view_child(view, NODES, 0, &found));
    NO_NODE_8(treerank_view_lca(view, 0, NODES, &found));
    NO_NODE_8(treerank_view_degree(view, NODES, &count));
    NO_NODE_8(treerank_view_depth(view, NODES, &count));
    NO_NODE_8(treerank_view_subtree_size(view, NODES, &count));
    NO_NODE_8(treerank_view_label(view, NODES, &text, &len));
    NULL_IS_REFUSED(treerank_view_parent(view, 0, NULL));
}

static void test_labeled(const treerank_view *view) {
    GIVES(treerank_view_label(view, 5, &text, &len), "Gorilla");
    IS_NODE(treerank_view_child_by_label(view, 0, S("Pan"), &found), 7);
    IS_NODE(treerank_view_child_by_label(view, 0, S("Gorilla"), &found), TREERANK_NONE);
    NULL_IS_REFUSED(treerank_view_child_by_label(view, 0, NULL, 1, &found));
    FAILS(treerank_view_subtree(view, 0, &text, &len), TREERANK_MISUSE, "TREERANK_NAMED");
}

static void test_names(const treerank_view *view) {
    GIVES(treerank_view_label(view, 5, &text, &len), "Gorilla");
    GIVES(treerank_view_label(view, 1, &text, &len), "");
    OK(treerank_view_nodes_named(view, S("Pan"), &nodes, &count));
    CHECK(count == 2 && nodes[0] == 4 && nodes[1] == 7);
    treerank_free(nodes);
    IS_COUNT(treerank_view_nodes_named(view, S("Yeti"), &nodes, &count), 0);
    treerank_free(nodes);

    const treerank_label names[] = {{S("Pongo")}, {S("Homo sapiens")}, {S("Pan")}, {S("Gorila")}};
    OK(treerank_view_resolve(view, names, 2, &nodes, &count));
    CHECK(count == 2 && nodes[0] == 6 && nodes[1] == 3);
    treerank_free(nodes);
    FAILS(treerank_view_resolve(view, names, 3, &nodes, &count), TREERANK_AMBIGUOUS, "Pan");
    FAILS(treerank_view_resolve(view, names, 4, &nodes, &count), TREERANK_NOT_FOUND, "Gorilla");
    NULL_IS_REFUSED(treerank_view_resolve(view, NULL, 1, &nodes, &count));
    NULL_IS_REFUSED(treerank_view_nodes_named(view, NULL, 1, &nodes, &count));
    FAILS(treerank_view_child_by_label(view, 0, S("Pan"), &found), TREERANK_MISUSE,
          "TREERANK_LABELED");
}

static void test_phylogeny(const treerank_view *view) {
    treerank_label *lineage;
    IS_COUNT(treerank_view_lineage(view, 4, &lineage, &count), 3);
    const char *expected[] = {"apes", "Hominini", "Pan"};
    for (size_t at = 0; at < 3; at++)
        CHECK(is_text(lineage[at].data, lineage[at].len, expected[at]));
    treerank_free(lineage);

    GIVES(treerank_view_length(view, 4, &text, &len), "6.40");
    OK(treerank_view_length(view, 7, &text, &len));
    CHECK(!text);
    GIVES(treerank_view_distance(view, 3, 6, &text, &len), "31.2");
    GIVES(treerank_view_subtree(view, 0, &text, &len), APES);
    const uint32_t some[] = {6, 5, NODES};
    GIVES(treerank_view_induced(view, some, 2, &text, &len), "(Gorilla:15.6,Pongo:15.6)apes;");

    FAILS(treerank_view_induced(view, NULL, 0, &text, &len), TREERANK_INVALID, "");
    NO_NODE_8(treerank_view_induced(view, some, 3, &text, &len));
    NO_NODE_8(treerank_view_length(view, NODES, &text, &len));
    NO_NODE_8(treerank_view_lineage(view, NODES, &lineage, &count));
    NO_NODE_8(treerank_view_distance(view, 0, NODES, &text, &len));
    NO_NODE_8(treerank_view_subtree(view, NODES, &text, &len));

    treerank_options *small = option(TREERANK_MAX_NODES, 3);
    treerank_view *limited;
    uint8_t *refused;
    OK(treerank_view_open(small, bytes, bytes_len, &limited));
    FAILS(treerank_view_subtree(limited, 0, &text, &len), TREERANK_LIMIT, "nodes");
    FAILS(treerank_view_encode(small, TREERANK_NAMED, S(APES), &refused, &len), TREERANK_LIMIT,
          "nodes");
    treerank_free(limited);
    treerank_free(small);
}

static void test_damage(void) {
    treerank_view *view;
    for (size_t at = 0; at < bytes_len; at++) {
        CHECK(treerank_view_open(NULL, bytes, at, &view) == TREERANK_DAMAGED);
        bytes[at] ^= 4;
        if (treerank_view_open(NULL, bytes, bytes_len, &view) == TREERANK_OK) {
            CHECK(treerank_view_verify(view) == TREERANK_DAMAGED);
            CHECK(treerank_view_lca(view, 3, 5, &found) != TREERANK_BUG);
            CHECK(treerank_view_subtree(view, 0, &text, &len) != TREERANK_BUG);
            treerank_free(text);
        }
        treerank_free(view);
        bytes[at] ^= 4;
    }
}

static void test_kind(treerank_view_kind kind) {
    treerank_view *view;
    treerank_view_kind opened_kind;
    OK(treerank_view_encode(NULL, kind, S(APES), &bytes, &bytes_len));
    OK(treerank_view_open(NULL, bytes, bytes_len, &view));
    OK(treerank_view_kind_of(view, &opened_kind));
    CHECK(opened_kind == kind);
    test_shape(view);
    if (kind == TREERANK_LABELED) test_labeled(view);
    if (kind == TREERANK_NAMED) test_names(view), test_phylogeny(view);
    treerank_free(view);
    test_damage();
    treerank_free(bytes);

    OK(treerank_view_encode_tree(NULL, kind, &FILES, &bytes, &bytes_len));
    OK(treerank_view_open(NULL, bytes, bytes_len, &view));
    GIVES(treerank_view_label(view, 3, &text, &len), kind == TREERANK_SHAPE ? "" : "hosts");
    treerank_free(view);
    treerank_free(bytes);
}

void test_views(void) {
    test_kind(TREERANK_SHAPE);
    test_kind(TREERANK_LABELED);
    test_kind(TREERANK_NAMED);

    treerank_view *view;
    treerank_view_kind kind;
    FAILS(treerank_view_encode(NULL, 3, S(APES), &bytes, &len), TREERANK_MISUSE,
          "treerank_view_kind");
    FAILS(treerank_view_encode(NULL, TREERANK_NAMED, S("(a,"), &bytes, &len), TREERANK_INVALID, "");
    FAILS(treerank_view_open(NULL, S(APES), &view), TREERANK_DAMAGED, "not a treerank view");
    NULL_IS_REFUSED(treerank_view_encode_tree(NULL, TREERANK_SHAPE, NULL, &bytes, &len));
    NULL_IS_REFUSED(treerank_view_open(NULL, NULL, 1, &view));
    NULL_IS_REFUSED(treerank_view_verify(NULL));
    NULL_IS_REFUSED(treerank_view_kind_of(NULL, &kind));
    NULL_IS_REFUSED(treerank_view_count(NULL, &count));
    NULL_IS_REFUSED(treerank_view_parent(NULL, 0, &found));
    NULL_IS_REFUSED(treerank_view_length(NULL, 0, &text, &len));
}
