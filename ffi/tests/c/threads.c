#include <pthread.h>
#include <stdio.h>

#include "check.h"

#define THREADS 6

typedef struct {
    const treerank_dictionary *dictionary;
    const treerank_options *options;
    const treerank_view *view;
    int number;
    /* Made on the thread, and used and freed after the thread has ended. */
    treerank_reader *reader;
} job;

static void *work(void *given) {
    job *own = given;
    char room[DOCUMENT_ROOM], family[16], *text;
    uint8_t *row;
    size_t len, row_len;
    snprintf(family, sizeof family, "family%d", own->number);
    FAILS(treerank_count(NULL, family, 1, &text, &len), TREERANK_INVALID, family);
    for (int round = 0; round < 300; round++) {
        const char *json = document(room, own->number * 1000 + round);
        OK(treerank_pack(own->dictionary, own->options, TREERANK_JSON, S(json), &row, &row_len));
        GIVES(treerank_unpack(own->dictionary, own->options, TREERANK_JSON, row, row_len, &text,
                              &len),
              json);
        GIVES(treerank_view_distance(own->view, 1, 2, &text, &len), "3");
        if (round == 0) OK(treerank_reader_open(own->dictionary, NULL, row, row_len, &own->reader));
        treerank_free(row);
    }
    CHECK(strstr(treerank_message(), family));
    return NULL;
}

void test_threads(const treerank_dictionary *dictionary) {
    treerank_options *options = option(TREERANK_MAX_NODES, 100);
    treerank_view *view;
    char room[DOCUMENT_ROOM], *text;
    uint8_t *bytes;
    size_t len;
    OK(treerank_view_encode(NULL, TREERANK_NAMED, S("(a:1,b:2);"), &bytes, &len));
    OK(treerank_view_open(NULL, bytes, len, &view));

    pthread_t threads[THREADS];
    job jobs[THREADS];
    for (int at = 0; at < THREADS; at++) {
        jobs[at] = (job){dictionary, options, view, at, NULL};
        CHECK(pthread_create(&threads[at], NULL, work, &jobs[at]) == 0);
    }
    for (int at = 0; at < THREADS; at++) {
        CHECK(pthread_join(threads[at], NULL) == 0);
        GIVES(treerank_reader_unpack(jobs[at].reader, 0, TREERANK_JSON, &text, &len),
              document(room, at * 1000));
        treerank_free(jobs[at].reader);
    }
    treerank_free(view);
    treerank_free(bytes);
    treerank_free(options);
}
