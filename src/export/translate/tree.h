// A shader as a tree, which each pass changes in place.
#pragma once

#include "export/translate/language.h"

#include <stdbool.h>
#include <stddef.h>

typedef struct Node Node;
typedef struct Symbol Symbol;

typedef enum TypeKind { VOID, BOOL, INT, UINT, FLOAT, MATRIX, STRUCT, ARRAY } TypeKind;

// Equal types are the same object.
typedef struct Type {
    TypeKind kind;
    int size;             // components, columns or elements
    struct Type *element; // what an index gives
    const char *name, *comment;
    Symbol *fields;
    int used_size; // of an array
    bool is_printed;
    struct Type *next;
} Type;

// The numbers that each component of something may hold.
#define MOST_VALUES 4
#define ANY_VALUE (-1)
typedef struct Values {
    int count;
    double items[MOST_VALUES];
} Values;

typedef enum Role { LOCAL, IN, OUT, INOUT, FIELD, GLOBAL, CONSTANT, FUNCTION } Role;

struct Symbol {
    Role role;
    const char *name;
    const char *comment, *remark; // above it, and after it on its line
    Type *type;
    Node *body; // of a function, or a constant's value
    Symbol *parameters;
    bool is_extern, is_precise;
    bool joins;    // it was declared together with the one before
    bool is_fixed; // the host sees it
    bool writes_globals;
    // What the passes find.
    Values values;
    bool is_reached, is_written, is_live, is_result_live, is_printed;
    Symbol *leaves, *twin;
    Symbol *next;
};

typedef enum NodeKind {
    // Expressions. `text` is an operator, a swizzle or a built-in function's name.
    NUMBER,
    NAME,
    MEMBER,
    SWIZZLE,
    INDEX,
    UNARY,
    BINARY,
    CHOICE,
    CONSTRUCT,
    BUILTIN,
    CALL, // one with effects is always the whole value of a statement
    // Statements.
    BLOCK,
    DECLARE,  // a value, or none
    ASSIGN,   // a target and a value; `text` is the operator before the =
    EVALUATE, // a call
    IF,       // a test and two blocks
    LOOP,     // a test and a block
    RETURN,
    BREAK,
    CONTINUE
} NodeKind;

struct Node {
    NodeKind kind;
    Type *type;
    const char *text;
    Symbol *symbol;
    double number;
    const char *comment; // above a statement; of a whole number, the macro that it was
    bool follows_gap, is_live;
    Node *first, *next;
};

// After a failure every function still gives a valid tree, so that callers need not check.
typedef struct Tree {
    Language language;
    char *memory, *message;
    size_t used, capacity;
    bool failed;
    Type *types;
    Symbol *globals; // with the functions, in the order of the source
} Tree;

#define EACH(item, list) for (Node * (item) = (list); (item); (item) = (item)->next)
#define EACH_SYMBOL(item, list) for (Symbol * (item) = (list); (item); (item) = (item)->next)

#if defined(__GNUC__) && !defined(_WIN32)
#define FORMATS(index) __attribute__((format(printf, index, (index) + 1)))
#elif defined(__GNUC__)
#define FORMATS(index) __attribute__((format(gnu_printf, index, (index) + 1)))
#else
#define FORMATS(index)
#endif

void tree_fail(Tree *tree, const char *format, ...) FORMATS(2);
// Zeroed, and freed with the tree.
void *tree_new(Tree *tree, size_t size);
char *tree_text(Tree *tree, const char *format, ...) FORMATS(2);
bool is_text(const char *a, const char *b);
// Whether `word` is one of `words`, which have spaces between them.
bool is_among(const char *word, const char *words);

Type *type_of(Tree *tree, TypeKind kind, int size);
// An array or a matrix.
Type *type_over(Tree *tree, TypeKind kind, int size, Type *element);
bool is_aggregate(const Type *type);

Symbol *symbol_new(Tree *tree, Role role, const char *name, Type *type);
void symbol_append(Symbol **list, Symbol *symbol);
bool is_output(const Symbol *parameter);

// Its children are `a` and `b`, where those are given.
Node *node_new(Tree *tree, NodeKind kind, Type *type, Node *a, Node *b);
Node *node_append(Node *parent, Node *child);
Node *node_copy(Tree *tree, const Node *node);
// Takes all but its place in a list, and its comment, from `other`.
void node_become(Node *node, const Node *other);
// Takes a statement out of its list, and puts the list `others` there.
void node_replace(Node **link, Node *others);
Node *node_last(const Node *parent);
int node_count(const Node *list);
// With all that lies under it.
int node_size(const Node *node);

// A scalar, or a vector with this in each component.
Node *make_number(Tree *tree, Type *type, double number);
Node *make_name(Tree *tree, Symbol *symbol);
Node *make_operation(Tree *tree, NodeKind kind, Type *type, const char *text, Node *a, Node *b);
Node *make_declare(Tree *tree, Symbol *symbol, Node *value);
Node *make_assign(Tree *tree, Node *target, Node *value);
Node *make_block(Tree *tree, Node *statement);
Node *make_if(Tree *tree, Node *test, Node *then, Node *otherwise);
// if (!test) break;
Node *make_exit(Tree *tree, Node *test);
// Declares a variable at the end of `block`, and returns its name.
Node *make_temporary(Tree *tree, Node *block, const char *name, Type *type, Node *value);

// The variable that a chain of members and indices starts at, or NULL.
Symbol *node_root(const Node *node);
// Whether it costs nothing to repeat.
bool is_plain(const Node *node);
bool is_number(const Node *node, double number);
bool is_same(const Node *a, const Node *b);
bool has_effects(const Node *node);
bool has_kind(const Node *node, NodeKind kind);
int count_uses(const Node *node, const Symbol *symbol);
