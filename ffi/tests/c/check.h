/* What the C tests share. */
#ifndef CHECK_H
#define CHECK_H

#include <string.h>
#include <treerank.h>

/* A string as a pointer and a length. */
#define S(text) (text), strlen(text)

#define CHECK(condition) check((condition), #condition, __FILE__, __LINE__)
#define OK(call) CHECK((call) == TREERANK_OK)
/* The call ends with this status, and with a message that holds `words`. */
#define FAILS(call, status, words) CHECK((call) == (status) && strstr(treerank_message(), (words)))
#define NULL_IS_REFUSED(call) FAILS(call, TREERANK_MISUSE, "is NULL")
/* The call, whose results are `&text, &len`, gives this text. */
#define GIVES(call, expected) (OK(call), CHECK(is_text(text, len, (expected))), treerank_free(text))

#define DOCUMENT_ROOM 128

void check(bool holds, const char *what, const char *file, int line);
bool is_text(const char *text, size_t len, const char *expected);
/* Writes a document that depends on `number`. */
const char *document(char room[DOCUMENT_ROOM], int number);
/* A dictionary of the documents from `first` on. */
treerank_dictionary *train(int first);
treerank_options *option(treerank_option which, size_t value);

/* root(no label, etc(hosts, a label with a zero byte)), with its nodes out of order. */
extern const treerank_tree FILES;
void check_files(const treerank_tree *tree);

void test_dictionaries(void);
void test_rows(const treerank_dictionary *dictionary);
void test_pages(const treerank_dictionary *dictionary);
void test_families(void);
void test_views(void);
void test_threads(const treerank_dictionary *dictionary);

#endif
