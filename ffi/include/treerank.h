/*
 * libtreerank stores trees and documents in the fewest bits. docs/c.md is its manual.
 *
 * These hold for every function:
 *
 * - It returns a treerank_status. After a failure, treerank_message says what went wrong.
 * - Its results are the last parameters, whose names begin with `out`. A failure sets them to NULL,
 *   0, false or TREERANK_NONE, so that there is nothing to free.
 * - A result that is a pointer is yours, and treerank_free frees it. Bytes and text are followed by
 *   a zero byte, which their length does not count.
 * - Input is a pointer and a length, and needs no zero byte. Text is UTF-8. Input is not kept after
 *   the call, except by treerank_view_open.
 * - `options` and `dictionary` may be NULL, and so may a pointer whose length is 0. Where one is
 *   needed, NULL is TREERANK_MISUSE. Any other pointer must point to what its type and its length
 *   say, and no result may overlap an input.
 * - Bad input gives a status, and never a crash. If the system has no memory left for the work
 *   itself the process ends, so lower the limits for a stranger's data.
 * - Calls may run on any threads at once, as far as the comment on each handle allows.
 *
 * A program that is built against this header works with every later release.
 *
 * cbindgen makes this file of ffi/src/c/. To renew it: TREERANK_RENEW=1 cargo test, in ffi/.
 */

#ifndef TREERANK_H
#define TREERANK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/**
 * No node, or no dictionary.
 */
#define TREERANK_NONE 4294967295

/**
 * What many values have in common, learned from samples. It never changes, and any number of
 * threads may use one at once. Keep its bytes for as long as you keep a row that needs them.
 * It holds parts of its samples in the clear, so guard it as you guard them.
 */
typedef struct treerank_dictionary treerank_dictionary;

/**
 * Limits and choices. Wherever it is taken, NULL means the defaults, and what is needed of it is
 * copied. Any number of threads may use one at once, while none sets an option.
 */
typedef struct treerank_options treerank_options;

/**
 * Fills pages, one value at a time. Neighbours take less in a page than as rows, and a page has a
 * checksum. One thread at a time may use it.
 */
typedef struct treerank_page_writer treerank_page_writer;

/**
 * Gives the values of a page, or the one value of a row, by their index from 0. To reach a value
 * it decodes all before it, but nothing twice. One thread at a time may use it.
 */
typedef struct treerank_reader treerank_reader;

/**
 * Collects samples, and makes a dictionary of them. Give them in the order in which your store got
 * them. Past some 7 MB it keeps an even share, so its memory is bounded. One thread at a time may
 * use it.
 */
typedef struct treerank_trainer treerank_trainer;

/**
 * A tree that is queried in its stored bytes. Its nodes are numbered in preorder from 0, the root.
 * It never changes, and any number of threads may use one at once.
 */
typedef struct treerank_view treerank_view;

/**
 * How a call ended. A later release may add statuses, so take any but TREERANK_OK as a failure.
 */
typedef int32_t treerank_status;

/**
 * What treerank_options_set sets.
 */
typedef int32_t treerank_option;

/**
 * The kind of a text.
 */
typedef int32_t treerank_format;

/**
 * A label or a name: any bytes. In one that the library gives, a zero byte follows them.
 */
typedef struct treerank_label {
    const char *data;
    size_t len;
} treerank_label;

/**
 * A tree as a parent array with labels.
 *
 * In one of yours the nodes may stand in any order, and siblings keep theirs. One that the library
 * gives is in preorder, and one call of treerank_free frees all of it.
 */
typedef struct treerank_tree {
    /**
     * The number of nodes.
     */
    size_t count;
    /**
     * Each node's parent, and TREERANK_NONE for the root.
     */
    const uint32_t *parents;
    /**
     * Each node's label. In a tree of yours it may be NULL, for labels that are all empty.
     */
    const struct treerank_label *labels;
} treerank_tree;

/**
 * What a view holds.
 */
typedef int32_t treerank_view_kind;

/**
 * The call did its work.
 */
#define TREERANK_OK 0

/**
 * The caller's fault: a NULL pointer, an unknown constant, or a node or index out of range.
 */
#define TREERANK_MISUSE 1

/**
 * A text, a name or a tree is malformed, or a row does not hold what was asked for.
 */
#define TREERANK_INVALID 2

/**
 * Stored bytes are cut, changed, or of another kind.
 */
#define TREERANK_DAMAGED 3

/**
 * A row or a page needs another dictionary.
 */
#define TREERANK_WRONG_DICTIONARY 4

/**
 * Stored bytes were written by a newer release, or their start is damaged.
 */
#define TREERANK_NEWER 5

/**
 * The input asks for more than a limit allows.
 */
#define TREERANK_LIMIT 6

/**
 * No node has the name.
 */
#define TREERANK_NOT_FOUND 7

/**
 * Several nodes have a name that must stand for one.
 */
#define TREERANK_AMBIGUOUS 8

/**
 * There is no memory for a result.
 */
#define TREERANK_NO_MEMORY 9

/**
 * A bug in treerank. Use a handle that the call could change only to free it.
 */
#define TREERANK_BUG 10

/**
 * One JSON document. Keys keep their order and numbers their spelling. Blanks are not kept.
 */
#define TREERANK_JSON 0

/**
 * One Newick tree, with its names, lengths and comments.
 */
#define TREERANK_NEWICK 1

/**
 * The most nodes in a tree, a row or a whole page: 2^26 by default, and at most 2^30.
 */
#define TREERANK_MAX_NODES 0

/**
 * The most bytes in the labels of a row or a page, and in one JSON text: 2^30 by default, and at
 * most 2^31 - 1.
 */
#define TREERANK_MAX_BYTES 1

/**
 * The largest size n for counts and ranks: 100,000 by default.
 */
#define TREERANK_MAX_EXACT 2

/**
 * The largest size n of a twintree: 20,000 by default.
 */
#define TREERANK_MAX_TWINTREE 3

/**
 * The largest size n in the families "unordered", "free", "unordered-binary" and "multifurcating":
 * 1,000 by default. Their tables, of up to 100 MB at that size, stay until the process ends.
 */
#define TREERANK_MAX_UNORDERED 4

/**
 * How deeply a JSON document may nest: 256 by default, and at most 2^16. Trees have no such limit.
 */
#define TREERANK_MAX_DEPTH 5

/**
 * If not 0, rows lack the 3 bytes that name their dictionary, so a wrong one may go unseen.
 */
#define TREERANK_BARE 6

/**
 * If not 0, packing seeks the smallest row or page, at about a microsecond a byte.
 */
#define TREERANK_BEST 7

/**
 * The most bytes in a dictionary that is trained: 110 KiB by default, and from 32 to 2^24.
 */
#define TREERANK_DICTIONARY_BYTES 8

/**
 * The most bytes in a page that is written. By default only the limits bound it.
 */
#define TREERANK_PAGE_BYTES 9

/**
 * Only the shape, in about 2.3 bits a node.
 */
#define TREERANK_SHAPE 0

/**
 * A label at each node, by which a child is found. It suits tries and folders.
 */
#define TREERANK_LABELED 1

/**
 * Compressed names, by which any node is found, and branch lengths. It suits phylogenies.
 */
#define TREERANK_NAMED 2

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * What went wrong in this thread's last failed call, in UTF-8, or "" if none has failed. It lasts
 * until this thread's next failure. Do not free it. The wording may change between releases.
 */
const char *treerank_message(void);

/**
 * The library's version, such as "1.2.0". Do not free it.
 */
const char *treerank_version(void);

/**
 * Frees anything that the library gave: a handle, a tree, an array, bytes or text. NULL is ignored.
 */
void treerank_free(void *given);

/**
 * Makes options with the defaults.
 */
treerank_status treerank_options_new(struct treerank_options **out);

/**
 * Sets one option. A value past its range counts as the nearest within it.
 */
treerank_status treerank_options_set(struct treerank_options *options,
                                     treerank_option option,
                                     size_t value);

/**
 * Opens a stored dictionary, and checks all of it. The bytes are copied.
 */
treerank_status treerank_dictionary_open(const void *bytes,
                                         size_t len,
                                         struct treerank_dictionary **out);

/**
 * Gives the bytes to store.
 */
treerank_status treerank_dictionary_bytes(const struct treerank_dictionary *dictionary,
                                          uint8_t **out,
                                          size_t *out_len);

/**
 * Gives the number by which rows name the dictionary. It has 23 bits, so two dictionaries may share
 * one: never store a dictionary over another of its id.
 */
treerank_status treerank_dictionary_id(const struct treerank_dictionary *dictionary, uint32_t *out);

/**
 * Gives the id of the dictionary that a row or a page needs, or TREERANK_NONE if it needs none.
 * It reads only the first four bytes. On a bare row the result means nothing.
 */
treerank_status treerank_needed_id(const void *bytes, size_t len, uint32_t *out);

/**
 * Makes a trainer with no samples.
 */
treerank_status treerank_trainer_new(const struct treerank_options *options,
                                     struct treerank_trainer **out);

/**
 * Adds a sample of what treerank_pack will get. After a failure the trainer is as it was.
 */
treerank_status treerank_trainer_add(struct treerank_trainer *trainer,
                                     treerank_format format,
                                     const char *text,
                                     size_t len);

/**
 * Adds a sample of what treerank_pack_tree will get. After a failure the trainer is as it was.
 */
treerank_status treerank_trainer_add_tree(struct treerank_trainer *trainer,
                                          const struct treerank_tree *tree);

/**
 * Makes the dictionary of the samples so far, in about a second for each megabyte that was kept.
 */
treerank_status treerank_trainer_train(const struct treerank_trainer *trainer,
                                       struct treerank_dictionary **out);

/**
 * Packs a text into a row. Here and below, `dictionary` may be NULL: the model then learns as it
 * goes, which suits one large value. A later release may write another row, so a row is no key.
 */
treerank_status treerank_pack(const struct treerank_dictionary *dictionary,
                              const struct treerank_options *options,
                              treerank_format format,
                              const char *text,
                              size_t len,
                              uint8_t **out,
                              size_t *out_len);

/**
 * Packs a tree, of any depth, into a row.
 */
treerank_status treerank_pack_tree(const struct treerank_dictionary *dictionary,
                                   const struct treerank_options *options,
                                   const struct treerank_tree *tree,
                                   uint8_t **out,
                                   size_t *out_len);

/**
 * Gives a row's value as text. A row that is cut is always a failure. A row has no checksum, so a
 * flipped bit may give another value.
 */
treerank_status treerank_unpack(const struct treerank_dictionary *dictionary,
                                const struct treerank_options *options,
                                treerank_format format,
                                const void *row,
                                size_t len,
                                char **out,
                                size_t *out_len);

/**
 * Gives a row's value as a tree. Every row is one, and packs from it into the same value again.
 */
treerank_status treerank_unpack_tree(const struct treerank_dictionary *dictionary,
                                     const struct treerank_options *options,
                                     const void *row,
                                     size_t len,
                                     struct treerank_tree **out);

/**
 * Gives the part of a row that a JSON Pointer (RFC 6901) such as "/user/name" names, as JSON.
 * If there is no such part, the status is TREERANK_OK and `*out` is NULL. Decoding stops after the
 * part, so a cut further on goes unseen.
 */
treerank_status treerank_get(const struct treerank_dictionary *dictionary,
                             const struct treerank_options *options,
                             const void *row,
                             size_t len,
                             const char *pointer,
                             size_t pointer_len,
                             char **out,
                             size_t *out_len);

/**
 * Makes a writer with an empty page. The dictionary may be freed before it.
 */
treerank_status treerank_page_writer_new(const struct treerank_dictionary *dictionary,
                                         const struct treerank_options *options,
                                         struct treerank_page_writer **out);

/**
 * Adds a text to the page if it fits, and sets `*out` to whether it did. If not, finish the page and
 * add the text again. A text that does not fit in an empty page is TREERANK_LIMIT. Unless the text
 * was added, the page is as it was.
 */
treerank_status treerank_page_writer_add(struct treerank_page_writer *writer,
                                         treerank_format format,
                                         const char *text,
                                         size_t len,
                                         bool *out);

/**
 * Like treerank_page_writer_add, for a tree.
 */
treerank_status treerank_page_writer_add_tree(struct treerank_page_writer *writer,
                                              const struct treerank_tree *tree,
                                              bool *out);

/**
 * Gives the page of the values so far, which may be none, and begins the next.
 */
treerank_status treerank_page_writer_finish(struct treerank_page_writer *writer,
                                            uint8_t **out,
                                            size_t *out_len);

/**
 * Opens a page, and checks its checksum, or opens a row. The bytes are copied, and the dictionary may
 * be freed before the reader. Under TREERANK_BARE the bytes are taken for a row.
 */
treerank_status treerank_reader_open(const struct treerank_dictionary *dictionary,
                                     const struct treerank_options *options,
                                     const void *bytes,
                                     size_t len,
                                     struct treerank_reader **out);

/**
 * Gives the number of values.
 */
treerank_status treerank_reader_count(const struct treerank_reader *reader, size_t *out);

/**
 * Like treerank_unpack, for one value.
 */
treerank_status treerank_reader_unpack(struct treerank_reader *reader,
                                       size_t index,
                                       treerank_format format,
                                       char **out,
                                       size_t *out_len);

/**
 * Like treerank_unpack_tree, for one value.
 */
treerank_status treerank_reader_unpack_tree(struct treerank_reader *reader,
                                            size_t index,
                                            struct treerank_tree **out);

/**
 * Like treerank_get, for one value.
 */
treerank_status treerank_reader_get(struct treerank_reader *reader,
                                    size_t index,
                                    const char *pointer,
                                    size_t pointer_len,
                                    char **out,
                                    size_t *out_len);

/**
 * Gives the blob of a tree: the fewest bytes that tell it from the others of its family.
 *
 * Here and below, `family` is a C string such as "binary", "ordered", "dary:3" or "phylogeny", and
 * `form` is one such as "newick" or "parents", or NULL for the family's usual form.
 */
treerank_status treerank_encode(const struct treerank_options *options,
                                const char *family,
                                const char *form,
                                const char *text,
                                size_t len,
                                uint8_t **out,
                                size_t *out_len);

/**
 * Gives the tree of a blob, as text.
 */
treerank_status treerank_decode(const struct treerank_options *options,
                                const char *family,
                                const char *form,
                                const void *blob,
                                size_t len,
                                char **out,
                                size_t *out_len);

/**
 * Gives the number of a family's trees of size `n`, in decimal digits.
 */
treerank_status treerank_count(const struct treerank_options *options,
                               const char *family,
                               size_t n,
                               char **out,
                               size_t *out_len);

/**
 * Gives a tree's size in `*out_n`, and its rank among the trees of that size, from 0, in decimal
 * digits.
 */
treerank_status treerank_rank(const struct treerank_options *options,
                              const char *family,
                              const char *form,
                              const char *text,
                              size_t len,
                              size_t *out_n,
                              char **out,
                              size_t *out_len);

/**
 * Gives the tree of size `n` whose rank has these decimal digits, as text.
 */
treerank_status treerank_unrank(const struct treerank_options *options,
                                const char *family,
                                const char *form,
                                size_t n,
                                const char *rank,
                                size_t len,
                                char **out,
                                size_t *out_len);

/**
 * Gives the bytes of the view of one Newick tree. Its names are the labels. Only TREERANK_NAMED keeps
 * lengths, and no view keeps comments.
 */
treerank_status treerank_view_encode(const struct treerank_options *options,
                                     treerank_view_kind kind,
                                     const char *newick,
                                     size_t len,
                                     uint8_t **out,
                                     size_t *out_len);

/**
 * Gives the bytes of the view of a tree. In a named view an empty label is no name.
 */
treerank_status treerank_view_encode_tree(const struct treerank_options *options,
                                          treerank_view_kind kind,
                                          const struct treerank_tree *tree,
                                          uint8_t **out,
                                          size_t *out_len);

/**
 * Opens a view of any kind, at any alignment, in constant time. THE BYTES ARE NOT COPIED: they must
 * stay where they are, unchanged, until the view is freed.
 *
 * Only the header is checked. On damage elsewhere a query may give a wrong answer, but it never
 * crashes or hangs.
 */
treerank_status treerank_view_open(const struct treerank_options *options,
                                   const void *bytes,
                                   size_t len,
                                   struct treerank_view **out);

/**
 * Checks the checksum, and that every part agrees with the others, in linear time.
 */
treerank_status treerank_view_verify(const struct treerank_view *view);

/**
 * Gives what the view holds.
 */
treerank_status treerank_view_kind_of(const struct treerank_view *view, treerank_view_kind *out);

/**
 * Gives the number of nodes, which is at least 1.
 */
treerank_status treerank_view_count(const struct treerank_view *view, size_t *out);

/**
 * Gives a node's parent. Here and below, where there is no such node the status is TREERANK_OK and
 * `*out` is TREERANK_NONE. A query takes logarithmic time at worst.
 */
treerank_status treerank_view_parent(const struct treerank_view *view,
                                     uint32_t node,
                                     uint32_t *out);

/**
 * Gives the node `levels` above a node. Level 0 is the node itself.
 */
treerank_status treerank_view_ancestor(const struct treerank_view *view,
                                       uint32_t node,
                                       size_t levels,
                                       uint32_t *out);

/**
 * Gives a node's child of this index, from 0.
 */
treerank_status treerank_view_child(const struct treerank_view *view,
                                    uint32_t node,
                                    size_t index,
                                    uint32_t *out);

/**
 * Gives the next child of a node's parent.
 */
treerank_status treerank_view_next_sibling(const struct treerank_view *view,
                                           uint32_t node,
                                           uint32_t *out);

/**
 * Gives the lowest common ancestor: the lowest node that has both in its subtree.
 */
treerank_status treerank_view_lca(const struct treerank_view *view,
                                  uint32_t node,
                                  uint32_t other,
                                  uint32_t *out);

/**
 * Gives the number of a node's children.
 */
treerank_status treerank_view_degree(const struct treerank_view *view, uint32_t node, size_t *out);

/**
 * Gives the number of edges from the root to a node.
 */
treerank_status treerank_view_depth(const struct treerank_view *view, uint32_t node, size_t *out);

/**
 * Gives the number of nodes in a node's subtree. They are numbered on from the node itself.
 */
treerank_status treerank_view_subtree_size(const struct treerank_view *view,
                                           uint32_t node,
                                           size_t *out);

/**
 * Gives a node's label, or its name in a named view. It is empty if the node has none.
 */
treerank_status treerank_view_label(const struct treerank_view *view,
                                    uint32_t node,
                                    char **out,
                                    size_t *out_len);

/**
 * Gives a node's first child that has this label, in a TREERANK_LABELED view. It is a binary search
 * if all siblings in the tree are in the order of their labels' bytes, and else tries each child.
 */
treerank_status treerank_view_child_by_label(const struct treerank_view *view,
                                             uint32_t node,
                                             const char *label,
                                             size_t len,
                                             uint32_t *out);

/**
 * Gives all the nodes that have a name, in preorder: `*out_len` of them, which may be 0. A blank
 * equals an underscore. This and the functions below need a TREERANK_NAMED view.
 */
treerank_status treerank_view_nodes_named(const struct treerank_view *view,
                                          const char *name,
                                          size_t len,
                                          uint32_t **out,
                                          size_t *out_len);

/**
 * Gives the one node that each of `count` names has, in their order. It fails with
 * TREERANK_AMBIGUOUS, or with TREERANK_NOT_FOUND and a message that lists all the unknown names. To
 * suggest others it then reads all names, so where misses are common ask treerank_view_nodes_named.
 */
treerank_status treerank_view_resolve(const struct treerank_view *view,
                                      const struct treerank_label *names,
                                      size_t count,
                                      uint32_t **out,
                                      size_t *out_len);

/**
 * Gives the length of the branch above a node as it was spelled, or NULL if it has none.
 */
treerank_status treerank_view_length(const struct treerank_view *view,
                                     uint32_t node,
                                     char **out,
                                     size_t *out_len);

/**
 * Gives the names from the root down to a node: `*out_len` of them, which one call of treerank_free
 * frees. Nodes with no name are left out.
 */
treerank_status treerank_view_lineage(const struct treerank_view *view,
                                      uint32_t node,
                                      struct treerank_label **out,
                                      size_t *out_len);

/**
 * Gives the exact sum of the lengths between two nodes, as a decimal number. A missing length counts
 * as 0. If the tree has no lengths, it is the number of edges.
 */
treerank_status treerank_view_distance(const struct treerank_view *view,
                                       uint32_t node,
                                       uint32_t other,
                                       char **out,
                                       size_t *out_len);

/**
 * Gives a node and all below it, as Newick.
 */
treerank_status treerank_view_subtree(const struct treerank_view *view,
                                      uint32_t node,
                                      char **out,
                                      size_t *out_len);

/**
 * Gives the tree of `count` nodes alone, and of the forks where their lineages part, as Newick with
 * the lengths added up. The time depends on `count`, and not on the size of the tree.
 */
treerank_status treerank_view_induced(const struct treerank_view *view,
                                      const uint32_t *nodes,
                                      size_t count,
                                      char **out,
                                      size_t *out_len);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* TREERANK_H */
