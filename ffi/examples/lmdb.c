/*
 * Keeps JSON documents in LMDB as packed rows, beside the dictionaries that they need.
 *
 *     cc lmdb.c $(pkg-config --cflags --libs treerank) -llmdb -o lmdb
 *     mkdir store
 *     ./lmdb store load documents.jsonl    trains on the file, and appends its lines
 *     ./lmdb store dump                    prints all documents
 *     ./lmdb store get 7 /user/name        prints a part of the eighth
 */
#define _POSIX_C_SOURCE 200809L

#include <lmdb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <treerank.h>

#define MAP_BYTES ((size_t)1 << 30)

/* All the work is one transaction, so a failure stores nothing. */
typedef struct {
    MDB_txn *txn;
    MDB_dbi dictionaries;            /* by id */
    MDB_dbi rows;                    /* by number, from 0 */
    treerank_dictionary *dictionary; /* the last that was needed */
    uint32_t id;
} store;

static void fail(const char *message) {
    fprintf(stderr, "lmdb: %s\n", message);
    exit(1);
}

static void ok(treerank_status status) {
    if (status != TREERANK_OK) fail(treerank_message());
}

static void db_ok(int code) {
    if (code != MDB_SUCCESS) fail(mdb_strerror(code));
}

/* Reads the next line that is not blank, and returns its length, or 0 at the end. */
static size_t next_line(FILE *file, char **line, size_t *room) {
    ssize_t len;
    while ((len = getline(line, room, file)) > 0) {
        if (strspn(*line, " \t\r\n") < (size_t)len) return (size_t)len;
    }
    if (ferror(file)) fail("the file cannot be read");
    return 0;
}

/* Stores the dictionary in the transaction of its rows, so that no row can outlive it. */
static void put_dictionary(store *s) {
    uint8_t *bytes;
    size_t len;
    ok(treerank_dictionary_bytes(s->dictionary, &bytes, &len));
    ok(treerank_dictionary_id(s->dictionary, &s->id));
    MDB_val key = {sizeof s->id, &s->id}, value = {len, bytes};
    int code = mdb_put(s->txn, s->dictionaries, &key, &value, MDB_NOOVERWRITE);
    if (code != MDB_KEYEXIST) {
        db_ok(code);
    } else if (value.mv_size != len || memcmp(value.mv_data, bytes, len) != 0) {
        fail("another dictionary has this id: train on other samples");
    }
    treerank_free(bytes);
}

static void load(store *s, const char *path) {
    FILE *file = fopen(path, "r");
    if (!file) fail("the file cannot be opened");
    char *line = NULL;
    size_t room = 0, len;

    treerank_trainer *trainer;
    ok(treerank_trainer_new(NULL, &trainer));
    while ((len = next_line(file, &line, &room))) {
        ok(treerank_trainer_add(trainer, TREERANK_JSON, line, len));
    }
    ok(treerank_trainer_train(trainer, &s->dictionary));
    treerank_free(trainer);
    put_dictionary(s);

    MDB_stat before;
    db_ok(mdb_stat(s->txn, s->rows, &before));
    size_t number = before.ms_entries, text_bytes = 0, row_bytes = 0;
    if (fseek(file, 0, SEEK_SET) != 0) fail("the file cannot be read twice");
    for (; (len = next_line(file, &line, &room)); number++) {
        uint8_t *row;
        size_t row_len;
        ok(treerank_pack(s->dictionary, NULL, TREERANK_JSON, line, len, &row, &row_len));
        MDB_val key = {sizeof number, &number}, value = {row_len, row};
        db_ok(mdb_put(s->txn, s->rows, &key, &value, MDB_APPEND));
        treerank_free(row);
        text_bytes += len;
        row_bytes += row_len;
    }
    printf("%zu documents of %zu bytes take %zu\n", number - before.ms_entries, text_bytes,
           row_bytes);
    free(line);
    fclose(file);
}

/* Each load has a dictionary of its own, and each row says which it needs. */
static const treerank_dictionary *dictionary_for(store *s, MDB_val row) {
    uint32_t id;
    ok(treerank_needed_id(row.mv_data, row.mv_size, &id));
    if (id != TREERANK_NONE && id != s->id) {
        MDB_val key = {sizeof id, &id}, value;
        db_ok(mdb_get(s->txn, s->dictionaries, &key, &value));
        treerank_free(s->dictionary);
        ok(treerank_dictionary_open(value.mv_data, value.mv_size, &s->dictionary));
        s->id = id;
    }
    return s->dictionary;
}

static void dump(store *s) {
    MDB_cursor *cursor;
    MDB_val key, row;
    int code;
    db_ok(mdb_cursor_open(s->txn, s->rows, &cursor));
    while ((code = mdb_cursor_get(cursor, &key, &row, MDB_NEXT)) != MDB_NOTFOUND) {
        char *text;
        size_t len;
        db_ok(code);
        const treerank_dictionary *dictionary = dictionary_for(s, row);
        ok(treerank_unpack(dictionary, NULL, TREERANK_JSON, row.mv_data, row.mv_size, &text, &len));
        puts(text);
        treerank_free(text);
    }
    mdb_cursor_close(cursor);
}

/* Reads from LMDB's map with no copy, and decodes only as far as the part. */
static void get(store *s, const char *digits, const char *pointer) {
    char *end, *part;
    size_t number = (size_t)strtoull(digits, &end, 10), len;
    if (end == digits || *end) fail("the document's number is not a number");
    MDB_val key = {sizeof number, &number}, row;
    db_ok(mdb_get(s->txn, s->rows, &key, &row));
    const treerank_dictionary *dictionary = dictionary_for(s, row);
    ok(treerank_get(dictionary, NULL, row.mv_data, row.mv_size, pointer, strlen(pointer), &part,
                    &len));
    if (!part) fail("the document has no such part");
    puts(part);
    treerank_free(part);
}

int main(int argc, char **argv) {
    bool loads = argc == 4 && strcmp(argv[2], "load") == 0;
    bool dumps = argc == 3 && strcmp(argv[2], "dump") == 0;
    bool gets = argc == 5 && strcmp(argv[2], "get") == 0;
    if (!loads && !dumps && !gets) fail("usage: lmdb FOLDER load FILE | dump | get NUMBER POINTER");

    MDB_env *env;
    store s = {.id = TREERANK_NONE};
    unsigned flags = MDB_INTEGERKEY | (loads ? MDB_CREATE : 0);
    db_ok(mdb_env_create(&env));
    db_ok(mdb_env_set_maxdbs(env, 2));
    db_ok(mdb_env_set_mapsize(env, MAP_BYTES));
    db_ok(mdb_env_open(env, argv[1], 0, 0644));
    db_ok(mdb_txn_begin(env, NULL, loads ? 0 : MDB_RDONLY, &s.txn));
    db_ok(mdb_dbi_open(s.txn, "dictionaries", flags, &s.dictionaries));
    db_ok(mdb_dbi_open(s.txn, "rows", flags, &s.rows));

    if (loads) load(&s, argv[3]);
    if (dumps) dump(&s);
    if (gets) get(&s, argv[3], argv[4]);

    db_ok(mdb_txn_commit(s.txn));
    mdb_env_close(env);
    treerank_free(s.dictionary);
    return 0;
}
