/*
 * Documents in SQLite as text, under zstd with a dictionary, and as packed rows. benches/run builds
 * it.
 *
 *     bench --print COUNT                   prints made-up events
 *     bench LIBRARY FILE [PATH...]          measures, with its databases in the current folder
 *
 * The first sixth of the file's lines trains both kinds of dictionary, and only the rest is stored.
 */
#define _POSIX_C_SOURCE 200809L
#define ZSTD_STATIC_LINKING_ONLY
#define ZDICT_STATIC_LINKING_ONLY

#include <sqlite3.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <zdict.h>
#include <zstd.h>

#include "events.h"

#define TRAINS_ONE_IN 6
#define ROUNDS 5
#define MOST_TEXT (16 << 20)
#define SQL_ROOM 256

typedef struct {
    const char *name;
    int level; /* zstd's, or 0 */
    /* The SQL that packs ?1, gives the text of `doc`, and gives its part ?1. */
    const char *pack, *unpack, *extract;
    sqlite3 *db;
    ZSTD_CCtx *packer;
    ZSTD_DCtx *unpacker;
} store;

enum { TEXT, ZSTD_FAST, ZSTD_SMALL, TREERANK, STORES };
static store stores[STORES] = {
    {.name = "text", .pack = "?1", .unpack = "doc", .extract = "json_extract(doc, ?1)"},
    {.name = "zstd-3",
     .level = 3,
     .pack = "zstd(?1)",
     .unpack = "unzstd(doc)",
     .extract = "json_extract(unzstd(doc), ?1)"},
    {.name = "zstd-19",
     .level = 19,
     .pack = "zstd(?1)",
     .unpack = "unzstd(doc)",
     .extract = "json_extract(unzstd(doc), ?1)"},
    {.name = "treerank",
     .pack = "treerank_pack(?1, (SELECT id FROM treerank_dictionaries))",
     .unpack = "treerank_unpack(doc)",
     .extract = "treerank_extract(doc, ?1)"},
};

/* The documents, end to end. The first `samples` of them train. */
static char *text, scratch[MOST_TEXT];
static size_t *starts, *lens, count, samples;

static void require(int holds, const char *cause) {
    if (holds) return;
    fprintf(stderr, "bench: %s\n", cause);
    exit(1);
}

static double cpu_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static void read_documents(const char *path) {
    struct stat about;
    FILE *file = fopen(path, "r");
    require(file && stat(path, &about) == 0, "the file cannot be opened");
    size_t most = (size_t)about.st_size + 1, room = 0, end = 0;
    text = malloc(most);
    starts = calloc(most / 2, sizeof *starts);
    lens = calloc(most / 2, sizeof *lens);
    require(text && starts && lens, "out of memory");
    char *line = NULL;
    while (getline(&line, &room, file) > 0) {
        size_t len = strcspn(line, "\r\n");
        if (len == 0) continue;
        memcpy(text + end, line, len);
        starts[count] = end;
        lens[count++] = len;
        end += len;
    }
    samples = count / TRAINS_ONE_IN;
    free(line);
    fclose(file);
}

static void run(store *s, const char *sql) {
    int code = sqlite3_exec(s->db, sql, NULL, NULL, NULL);
    require(code == SQLITE_OK, sqlite3_errmsg(s->db));
}

static sqlite3_stmt *prepare(store *s, const char *pattern, const char *expression) {
    char sql[SQL_ROOM];
    sqlite3_stmt *statement;
    snprintf(sql, sizeof sql, pattern, expression);
    int code = sqlite3_prepare_v2(s->db, sql, -1, &statement, NULL);
    require(code == SQLITE_OK, sqlite3_errmsg(s->db));
    return statement;
}

static void step(store *s, sqlite3_stmt *statement, int expected) {
    if (sqlite3_step(statement) != expected) require(0, sqlite3_errmsg(s->db));
}

static void insert(store *s, const char *pattern, const char *expression, size_t first,
                   size_t end) {
    sqlite3_stmt *statement = prepare(s, pattern, expression);
    run(s, "BEGIN");
    for (size_t at = first; at < end; at++) {
        sqlite3_bind_text(statement, 1, text + starts[at], (int)lens[at], SQLITE_STATIC);
        step(s, statement, SQLITE_DONE);
        sqlite3_reset(statement);
    }
    run(s, "COMMIT");
    sqlite3_finalize(statement);
}

static size_t zstd_ok(size_t result) {
    require(!ZSTD_isError(result), ZSTD_getErrorName(result));
    return result;
}

static void zstd(sqlite3_context *context, int argc, sqlite3_value **argv) {
    store *s = sqlite3_user_data(context);
    const void *given = sqlite3_value_blob(argv[argc - 1]);
    size_t len =
        ZSTD_compress2(s->packer, scratch, MOST_TEXT, given, (size_t)sqlite3_value_bytes(argv[0]));
    sqlite3_result_blob(context, scratch, (int)zstd_ok(len), SQLITE_STATIC);
}

static void unzstd(sqlite3_context *context, int argc, sqlite3_value **argv) {
    store *s = sqlite3_user_data(context);
    const void *given = sqlite3_value_blob(argv[argc - 1]);
    size_t len = ZSTD_decompressDCtx(s->unpacker, scratch, MOST_TEXT - 1, given,
                                     (size_t)sqlite3_value_bytes(argv[0]));
    scratch[zstd_ok(len)] = 0;
    sqlite3_result_text(context, scratch, -1, SQLITE_STATIC);
}

/* Sets zstd up with frames that have no magic number, size, checksum or dictionary id, and with the
 * size of dictionary that makes the file the smallest. */
static void train_zstd(store *s) {
    enum { SIZES = 2, MOST_BYTES = 110 << 10, TRIED_ONE_IN = 20 };
    static char dictionaries[SIZES][MOST_BYTES];
    size_t sizes[SIZES] = {16 << 10, MOST_BYTES}, totals[SIZES];
    s->packer = ZSTD_createCCtx();
    s->unpacker = ZSTD_createDCtx();
    ZSTD_CCtx_setParameter(s->packer, ZSTD_c_compressionLevel, s->level);
    ZSTD_CCtx_setParameter(s->packer, ZSTD_c_format, ZSTD_f_zstd1_magicless);
    ZSTD_CCtx_setParameter(s->packer, ZSTD_c_contentSizeFlag, 0);
    ZSTD_CCtx_setParameter(s->packer, ZSTD_c_dictIDFlag, 0);
    ZSTD_DCtx_setParameter(s->unpacker, ZSTD_d_format, ZSTD_f_zstd1_magicless);
    for (int size = 0; size < SIZES; size++) {
        ZDICT_fastCover_params_t search = {
            .d = 8, .steps = 4, .zParams.compressionLevel = s->level};
        totals[size] = sizes[size] = zstd_ok(ZDICT_optimizeTrainFromBuffer_fastCover(
            dictionaries[size], sizes[size], text, lens, (unsigned)samples, &search));
        zstd_ok(ZSTD_CCtx_loadDictionary(s->packer, dictionaries[size], sizes[size]));
        for (size_t at = samples; at < count; at += TRIED_ONE_IN) {
            size_t len = ZSTD_compress2(s->packer, scratch, MOST_TEXT, text + starts[at], lens[at]);
            totals[size] += TRIED_ONE_IN * zstd_ok(len);
        }
    }
    int best = totals[1] < totals[0];
    zstd_ok(ZSTD_CCtx_loadDictionary(s->packer, dictionaries[best], sizes[best]));
    zstd_ok(ZSTD_DCtx_loadDictionary(s->unpacker, dictionaries[best], sizes[best]));
    sqlite3_create_function(s->db, "zstd", 1, SQLITE_UTF8, s, zstd, NULL, NULL);
    sqlite3_create_function(s->db, "unzstd", 1, SQLITE_UTF8, s, unzstd, NULL, NULL);

    sqlite3_stmt *statement = prepare(s, "CREATE TABLE dictionary AS SELECT %s", "?1 AS bytes");
    sqlite3_bind_blob(statement, 1, dictionaries[best], (int)sizes[best], SQLITE_STATIC);
    step(s, statement, SQLITE_DONE);
    sqlite3_finalize(statement);
}

static void train_treerank(store *s, const char *library) {
    char *message = NULL;
    sqlite3_enable_load_extension(s->db, 1);
    int code = sqlite3_load_extension(s->db, library, NULL, &message);
    require(code == SQLITE_OK, message);
    run(s, "CREATE TEMP TABLE samples(doc)");
    insert(s, "INSERT INTO samples VALUES (%s)", "?1", 0, samples);
    run(s,
        "CREATE TABLE treerank_dictionaries(id INTEGER PRIMARY KEY, dictionary BLOB NOT NULL);"
        "INSERT INTO treerank_dictionaries"
        " SELECT treerank_id(d), d FROM (SELECT treerank_train(doc) AS d FROM samples)");
}

/* Each job returns a sum of what it read, on which all stores must agree. */
typedef size_t job(store *s, const char *path);

static size_t fill(store *s, const char *path) {
    (void)path;
    run(s, "DROP TABLE IF EXISTS events; CREATE TABLE events(id INTEGER PRIMARY KEY, doc)");
    insert(s, "INSERT INTO events(doc) VALUES (%s)", s->pack, samples, count);
    return 0;
}

static size_t fetch(store *s, const char *path) {
    (void)path;
    const size_t stored = count - samples, large_prime = 2654435761;
    size_t sum = 0;
    sqlite3_stmt *statement = prepare(s, "SELECT %s FROM events WHERE id = ?1", s->unpack);
    for (size_t at = 0; at < stored; at++) {
        sqlite3_bind_int64(statement, 1, (sqlite3_int64)(1 + at * large_prime % stored));
        step(s, statement, SQLITE_ROW);
        sum += sqlite3_column_text(statement, 0)[0];
        sqlite3_reset(statement);
    }
    sqlite3_finalize(statement);
    return sum;
}

static size_t scan(store *s, const char *path) {
    sqlite3_stmt *statement = prepare(s, "SELECT count(%s) FROM events", s->extract);
    sqlite3_bind_text(statement, 1, path, -1, SQLITE_STATIC);
    step(s, statement, SQLITE_ROW);
    size_t sum = (size_t)sqlite3_column_int64(statement, 0);
    sqlite3_finalize(statement);
    return sum;
}

/* treerank's figure is set over the better of zstd's two. */
static void print_row(const char *title, const char *path, const double figures[STORES]) {
    double zstd_best =
        figures[ZSTD_FAST] < figures[ZSTD_SMALL] ? figures[ZSTD_FAST] : figures[ZSTD_SMALL];
    printf("| %s%s |", title, path);
    for (int at = 0; at < STORES; at++) printf(" %.2f |", figures[at]);
    printf(" %.2f |\n", figures[TREERANK] / zstd_best);
}

static void measure(const char *title, job *work, const char *path) {
    double least[STORES];
    size_t sums[STORES];
    for (int round = 0; round < ROUNDS; round++) {
        for (int at = 0; at < STORES; at++) {
            if (work == fill && at == ZSTD_SMALL && round > 0) continue; /* it is far the slowest */
            double start = cpu_seconds();
            sums[at] = work(&stores[at], path);
            double each = (cpu_seconds() - start) * 1e6 / (double)(count - samples);
            if (round == 0 || each < least[at]) least[at] = each;
            require(sums[at] == sums[TEXT], "the stores disagree");
        }
    }
    print_row(title, path, least);
}

int main(int argc, char **argv) {
    require(argc >= 3, "usage: bench --print COUNT | LIBRARY FILE [PATH...]");
    if (strcmp(argv[1], "--print") == 0) {
        for (long left = atol(argv[2]); left > 0; left--)
            printf("%.*s\n", (int)next_event(scratch), scratch);
        return 0;
    }
    read_documents(argv[2]);
    for (store *s = stores; s < stores + STORES; s++) {
        require(sqlite3_open(s->name, &s->db) == SQLITE_OK, "a database cannot be opened");
        run(s, "PRAGMA synchronous = OFF; PRAGMA secure_delete = OFF; PRAGMA cache_size = -500000");
        if (s->level) train_zstd(s);
    }
    train_treerank(&stores[TREERANK], argv[1]);

    printf("%zu documents, after %zu that train. SQLite %s, zstd %s\n\n", count - samples, samples,
           sqlite3_libversion(), ZSTD_versionString());
    puts("| | text | zstd 3 | zstd 19 | treerank | over zstd |\n|---|---|---|---|---|---|");
    measure("insert, µs", fill, "");
    double megabytes[STORES];
    for (int at = 0; at < STORES; at++) {
        struct stat about;
        run(&stores[at], "VACUUM");
        require(stat(stores[at].name, &about) == 0, "a database has no size");
        megabytes[at] = (double)about.st_size / 1e6;
    }
    print_row("file, MB", "", megabytes);
    measure("fetch by key, µs", fetch, "");
    for (int at = 3; at < argc; at++) measure("scan, µs: ", scan, argv[at]);
    return 0;
}
