#include "export/translate/tokens.h"

#include <ctype.h>
#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define MOST_PARAMETERS 8

typedef struct Macro {
    const char *name, *parameters[MOST_PARAMETERS];
    int parameter_count; // -1 without brackets
    Token *body;
    bool is_expanding;
    struct Macro *next;
} Macro;

// A list of tokens that grows at its end.
typedef struct Tokens {
    Token *first, *last;
} Tokens;

typedef struct Reader {
    Tree *tree;
    Macro *macros;
    const char *whole_numbers;
    // A bit for each open #if, the innermost lowest: it is off, and a branch of it has been on.
    uint64_t off, taken;
} Reader;

bool is_word(const Token *token) {
    return isalpha((unsigned char)token->text[0]) || token->text[0] == '_';
}

bool is_numeral(const Token *token) {
    return isdigit((unsigned char)token->text[token->text[0] == '.']);
}

bool is_float_numeral(const Token *token) {
    return is_numeral(token) && !strchr(token->text, 'x') && strpbrk(token->text, ".eE");
}

int precedence_of(const char *text) {
    static const char *const levels[] = {"||",    "&&",        "|",     "^",   "&",
                                         "== !=", "< > <= >=", "<< >>", "+ -", "* / %"};
    for (int i = 0; i < 10 && !isalnum((unsigned char)text[0]); i++)
        if (is_among(text, levels[i]))
            return i + 1;
    return 0;
}

static uint32_t operate_on_bits(const char *text, int64_t a, int64_t b) {
    switch (text[0]) {
    case '+':
        return (uint32_t)(a + b);
    case '-':
        return (uint32_t)(a - b);
    case '*':
        return (uint32_t)((uint64_t)a * (uint64_t)b);
    case '/':
        return (uint32_t)(b ? a / b : 0);
    case '%':
        return (uint32_t)(b ? a % b : 0);
    case '&':
        return (uint32_t)(a & b);
    case '|':
        return (uint32_t)(a | b);
    case '^':
        return (uint32_t)(a ^ b);
    default:
        return (uint32_t)(text[0] == '<' ? (uint64_t)a << (b & 31) : (uint64_t)a >> (b & 31));
    }
}

double operate(const char *text, TypeKind kind, double a, double b) {
    if (is_among(text, "== != < > <= >="))
        return text[0] == '!' ? a != b : a == b ? text[1] == '=' : text[0] == (a < b ? '<' : '>');
    if (kind == FLOAT)
        return text[0] == '+' ? a + b : text[0] == '-' ? a - b : text[0] == '*' ? a * b : a / b;
    if (is_among(text, "&& ||"))
        return operate_on_bits(text, a != 0, b != 0);
    uint32_t bits = operate_on_bits(text, (int64_t)a, (int64_t)b);
    return kind == INT && bits > INT32_MAX ? bits - 0x1p32 : bits;
}

static Token *add(Tree *tree, Tokens *list, const Token *token) {
    Token *copy = tree_new(tree, sizeof *copy);
    *copy = *token;
    copy->next = NULL;
    *(list->last ? &list->last->next : &list->first) = copy;
    return list->last = copy;
}

// ---- From text to tokens ----

static size_t token_length(const char *at) {
    size_t length = 0;
    bool is_number = isdigit((unsigned char)at[at[0] == '.']);
    while (isalnum((unsigned char)at[length]) || at[length] == '_' ||
           (is_number && (at[length] == '.' || (at[length] && strchr("+-", at[length]) &&
                                                at[length - 1] == 'e' && at[1] != 'x'))))
        length++;
    if (length)
        return length;
    length = at[0] == at[1] && strchr("+-<>&|", at[0]) ? 2 : 1;
    return length + (at[length] == '=' && strchr("+-*/%<>&|^=!", at[0]));
}

static Token *split(Tree *tree, const char *at) {
    Tokens list = {0};
    Token next = {.line = 1, .starts_line = true};
    while (*at && !tree->failed) {
        size_t length = 1;
        if (at[0] == '/' && at[1] == '/') {
            length = strcspn(at, "\n");
            const char *line = tree_text(tree, "%.*s", (int)length, at);
            if (!next.starts_line && list.last)
                list.last->remark = line;
            else if (!strstr(line, "clang-format"))
                next.comment = next.comment ? tree_text(tree, "%s\n%s", next.comment, line) : line;
        } else if (at[0] == '\\' && at[1] == '\n') {
            length = 2;
        } else if (*at == '\n') {
            // A comment that stands apart is about more than what follows.
            if (at[1] == '\n') {
                next.comment = NULL;
                next.follows_gap = true;
            }
            next.line++;
            next.starts_line = true;
        } else if (isspace((unsigned char)*at)) {
            next.follows_space = true;
        } else {
            length = token_length(at);
            next.text = memcpy(tree_new(tree, length + 1), at, length);
            add(tree, &list, &next);
            next = (Token){.line = next.line};
        }
        at += length;
    }
    return list.first;
}

// ---- Macros ----

static Macro *find_macro(const Reader *reader, const char *name) {
    Macro *macro = reader->macros;
    while (macro && !is_text(macro->name, name))
        macro = macro->next;
    return macro;
}

static void expand_all(Reader *reader, const Token *token, Tokens *out);

// From the opening bracket. Returns what follows the closing one.
static const Token *read_arguments(Reader *reader, const Token *token, Tokens *arguments) {
    int depth = 0, index = 0;
    for (token = token->next; token && (depth || !is_text(token->text, ")")); token = token->next) {
        depth += is_text(token->text, "(") - is_text(token->text, ")");
        if (!depth && is_text(token->text, ",") && index + 1 < MOST_PARAMETERS)
            index++;
        else
            add(reader->tree, &arguments[index], token);
    }
    return token ? token->next : NULL;
}

// Adds one token, or what the macro there stands for. Returns what follows.
static const Token *expand(Reader *reader, const Token *name, Tokens *out) {
    Macro *macro = is_word(name) ? find_macro(reader, name->text) : NULL;
    const Token *rest = name->next;
    if (!macro || macro->is_expanding ||
        (macro->parameter_count >= 0 && !(rest && is_text(rest->text, "(")))) {
        add(reader->tree, out, name);
        return rest;
    }
    Tokens arguments[MOST_PARAMETERS] = {0}, body = {0};
    if (macro->parameter_count >= 0)
        rest = read_arguments(reader, rest, arguments);
    for (const Token *token = macro->body; token; token = token->next) {
        int index = macro->parameter_count - 1;
        while (index >= 0 && !is_text(macro->parameters[index], token->text))
            index--;
        if (index >= 0)
            expand_all(reader, arguments[index].first, &body);
        else
            add(reader->tree, &body, &(Token){token->text, .line = name->line});
    }
    if (body.first) {
        body.first->macro = body.first->next ? body.first->macro : macro->name;
        body.first->comment = name->comment;
        body.first->follows_gap = name->follows_gap;
    }
    macro->is_expanding = true;
    expand_all(reader, body.first, out);
    macro->is_expanding = false;
    return rest;
}

static void expand_all(Reader *reader, const Token *token, Tokens *out) {
    while (token && !reader->tree->failed)
        token = expand(reader, token, out);
}

static void define(Reader *reader, const Token *hash, Token *name, Tokens *out) {
    Tree *tree = reader->tree;
    if (find_macro(reader, name->text))
        return;
    Macro *macro = tree_new(tree, sizeof *macro);
    *macro = (Macro){name->text, .parameter_count = -1, name->next, .next = reader->macros};
    reader->macros = macro;
    Token *body = name->next;
    if (body && is_text(body->text, "(") && !body->follows_space) {
        macro->parameter_count = 0;
        for (; body && !is_text(body->text, ")"); body = body->next)
            if (is_word(body) && macro->parameter_count < MOST_PARAMETERS)
                macro->parameters[macro->parameter_count++] = body->text;
        macro->body = body ? body->next : NULL;
    } else if (body && !body->next && is_float_numeral(body)) {
        const char *words[] = {"const", "float", name->text, "=", body->text, ";"};
        for (int i = 0; i < 6; i++)
            add(tree, out, &(Token){words[i], hash->comment, body->remark, hash->line});
        macro->body = name;
        name->next = NULL;
    } else if (body && !body->next && is_numeral(body)) {
        reader->whole_numbers =
            tree_text(tree, "%s#define %s %s\n", reader->whole_numbers, name->text, body->text);
    }
}

// ---- Conditions ----

static double evaluate(const Token **at, int least) {
    const Token *token = *at;
    if (!token)
        return 0;
    *at = token->next;
    double value =
        is_numeral(token) ? (double)strtoll(token->text, NULL, 0) : is_text(token->text, "true");
    if (is_text(token->text, "(")) {
        value = evaluate(at, 1);
        *at = *at ? (*at)->next : NULL;
    } else if (is_among(token->text, "! - ~")) {
        value = evaluate(at, 11);
        value = token->text[0] == '!' ? value == 0 : -value - (token->text[0] == '~');
    }
    while ((token = *at) && precedence_of(token->text) >= least) {
        *at = token->next;
        value = operate(token->text, INT, value, evaluate(at, precedence_of(token->text) + 1));
    }
    return value;
}

static bool holds(Reader *reader, const char *directive, const Token *token) {
    if (is_among(directive, "ifdef ifndef"))
        return token && !find_macro(reader, token->text) == is_text(directive, "ifndef");
    Tokens numbers = {0};
    while (token && !reader->tree->failed) {
        if (is_text(token->text, "defined") && token->next) {
            bool has_brackets = is_text(token->next->text, "(") && token->next->next;
            token = has_brackets ? token->next->next : token->next;
            add(reader->tree, &numbers, &(Token){find_macro(reader, token->text) ? "1" : "0"});
            token = has_brackets && token->next ? token->next->next : token->next;
        } else {
            token = expand(reader, token, &numbers);
        }
    }
    token = numbers.first;
    return evaluate(&token, 1) != 0;
}

static void obey(Reader *reader, const Token *hash, Tokens *out) {
    const char *directive = hash->next ? hash->next->text : "";
    Token *rest = hash->next ? hash->next->next : NULL;
    if (is_among(directive, "if ifdef ifndef")) {
        reader->off <<= 1;
        reader->taken <<= 1;
    }
    if (is_among(directive, "if ifdef ifndef elif else")) {
        bool is_on =
            !(reader->taken & 1) && (is_text(directive, "else") || holds(reader, directive, rest));
        reader->off = (reader->off & ~(uint64_t)1) | !is_on;
        reader->taken |= is_on;
    } else if (is_text(directive, "endif")) {
        reader->off >>= 1;
        reader->taken >>= 1;
    } else if (reader->off) {
        return;
    } else if (is_text(directive, "define") && rest) {
        define(reader, hash, rest, out);
    } else if (is_text(directive, "undef") && rest) {
        Macro *macro = find_macro(reader, rest->text);
        if (macro)
            macro->name = NULL;
    } else {
        const char *line = directive;
        for (; rest; rest = rest->next)
            line =
                tree_text(reader->tree, "%s%s%s", line, rest->follows_space ? " " : "", rest->text);
        tree_fail(reader->tree, "line %d: #%s", hash->line, line);
    }
}

Token *tokens_read(Tree *tree, const char *source, const char **whole_numbers) {
    Reader reader = {tree, .whole_numbers = ""};
    Tokens out = {0};
    // Each turn takes a directive, or all that lies before the next.
    for (Token *first = split(tree, source), *last; first && !tree->failed;) {
        bool is_directive = is_text(first->text, "#");
        for (last = first; last->next; last = last->next)
            if (is_directive ? last->next->starts_line : is_text(last->next->text, "#"))
                break;
        Token *rest = last->next;
        last->next = NULL;
        if (is_directive)
            obey(&reader, first, &out);
        else if (!reader.off)
            expand_all(&reader, first, &out);
        first = rest;
    }
    Token *end = add(tree, &out, &(Token){""});
    end->next = end;
    *whole_numbers = reader.whole_numbers;
    return out.first;
}
