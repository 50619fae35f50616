#include "check.h"

static void test_stored(const treerank_dictionary *trained) {
    treerank_dictionary *opened;
    uint8_t *bytes, *row;
    size_t len, row_len;
    uint32_t id, other_id;
    OK(treerank_dictionary_bytes(trained, &bytes, &len));
    CHECK(len <= 200);
    OK(treerank_dictionary_open(bytes, len, &opened));
    OK(treerank_dictionary_id(trained, &id));
    OK(treerank_dictionary_id(opened, &other_id));
    CHECK(id == other_id && id < 1 << 23);

    OK(treerank_pack(opened, NULL, TREERANK_JSON, S("1"), &row, &row_len));
    OK(treerank_needed_id(row, row_len, &other_id));
    CHECK(id == other_id);
    treerank_free(row);
    treerank_free(opened);

    for (size_t cut = 0; cut < len; cut++) {
        CHECK(treerank_dictionary_open(bytes, cut, &opened) == TREERANK_DAMAGED && !opened);
    }
    bytes[len / 2] ^= 1;
    FAILS(treerank_dictionary_open(bytes, len, &opened), TREERANK_DAMAGED, "checksum");
    FAILS(treerank_dictionary_open(S("\x89TRD\x7f\x80"), &opened), TREERANK_NEWER, "newer");
    FAILS(treerank_dictionary_open(bytes, SIZE_MAX, &opened), TREERANK_MISUSE, "length");
    NULL_IS_REFUSED(treerank_dictionary_open(NULL, 1, &opened));
    NULL_IS_REFUSED(treerank_dictionary_open(bytes, len, NULL));
    treerank_free(bytes);

    NULL_IS_REFUSED(treerank_dictionary_bytes(NULL, &bytes, &len));
    CHECK(!bytes && len == 0);
    NULL_IS_REFUSED(treerank_dictionary_bytes(trained, NULL, &len));
    NULL_IS_REFUSED(treerank_dictionary_bytes(trained, &bytes, NULL));
    NULL_IS_REFUSED(treerank_dictionary_id(NULL, &id));
    NULL_IS_REFUSED(treerank_dictionary_id(trained, NULL));
    OK(treerank_needed_id("\0", 1, &id));
    CHECK(id == TREERANK_NONE);
    FAILS(treerank_needed_id(NULL, 0, &id), TREERANK_DAMAGED, "truncated");
    NULL_IS_REFUSED(treerank_needed_id(NULL, 4, &id));
}

void test_dictionaries(void) {
    treerank_options *options = option(TREERANK_DICTIONARY_BYTES, 200);
    treerank_trainer *trainer;
    treerank_dictionary *dictionary;
    char room[DOCUMENT_ROOM];
    OK(treerank_options_set(options, TREERANK_MAX_NODES, 20));
    OK(treerank_trainer_new(options, &trainer));
    NULL_IS_REFUSED(treerank_trainer_new(options, NULL));
    treerank_free(options);

    for (int number = 0; number < 20; number++) {
        OK(treerank_trainer_add(trainer, TREERANK_JSON, S(document(room, number))));
        OK(treerank_trainer_add(trainer, TREERANK_NEWICK, S("(ash:1,elm:2)wood;")));
        OK(treerank_trainer_add_tree(trainer, &FILES));
    }
    FAILS(treerank_trainer_add(trainer, TREERANK_JSON, S("[1,")), TREERANK_INVALID, "line 1");
    FAILS(treerank_trainer_add(trainer, TREERANK_NEWICK, S("(,,,,,,,,,,,,,,,,,,,,);")),
          TREERANK_LIMIT, "nodes");
    FAILS(treerank_trainer_add(trainer, 9, S("1")), TREERANK_MISUSE, "treerank_format");
    NULL_IS_REFUSED(treerank_trainer_add(NULL, TREERANK_JSON, S("1")));
    NULL_IS_REFUSED(treerank_trainer_add(trainer, TREERANK_JSON, NULL, 1));
    NULL_IS_REFUSED(treerank_trainer_add_tree(NULL, &FILES));
    NULL_IS_REFUSED(treerank_trainer_add_tree(trainer, NULL));
    NULL_IS_REFUSED(treerank_trainer_train(NULL, &dictionary));
    NULL_IS_REFUSED(treerank_trainer_train(trainer, NULL));

    OK(treerank_trainer_train(trainer, &dictionary));
    treerank_free(trainer);
    test_stored(dictionary);
    treerank_free(dictionary);
}
