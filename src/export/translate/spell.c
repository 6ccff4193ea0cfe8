#include "export/translate/spell.h"

#include "export/translate/builtins.h"
#include "export/translate/tokens.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// Precedences, beside those of the binary operators.
#define OF_CHOICE 0
#define OF_UNARY 11
#define OF_POSTFIX 12

static bool is_wgsl(const Tree *tree) {
    return tree->language == LANGUAGE_WGSL;
}

static bool is_hlsl(const Tree *tree) {
    return tree->language == LANGUAGE_HLSL;
}

static const char *spell_float(Tree *tree, const Node *node) {
    const char *text = node->text[0] ? node->text : tree_text(tree, "%.9g", node->number);
    for (int digits = 6; digits < 9 && !node->text[0]; digits++) {
        const char *shorter = tree_text(tree, "%.*g", digits, node->number);
        if (strtof(shorter, NULL) == (float)node->number) {
            text = shorter;
            break;
        }
    }
    // Godot prints numbers again: with 14 decimals, which would leave a guard of 1e-18 as 0,
    if (tree->language == LANGUAGE_GODOT4 && fabs(node->number) < 1e-8 &&
        fabs(node->number) > 1e-37)
        return tree_text(tree, "(%s1.0 / %.7g)", node->number < 0 ? "-" : "",
                         1 / fabs(node->number));
    // or with six digits, which would leave a factor of 1.0000002 as 1.
    if (tree->language >= LANGUAGE_GODOT3 && node->number > 1 && node->number < 1.00001)
        return tree_text(tree, "(1.0 + %.1e)", node->number - 1);
    return strpbrk(text, ".e") ? text : tree_text(tree, "%s.0", text);
}

static const char *spell_number(Tree *tree, const Node *node) {
    double number = node->number;
    if (node->type->kind == BOOL)
        return number != 0 ? "true" : "false";
    if (node->type->kind == FLOAT)
        return spell_float(tree, node);
    if (node->type->kind == INT)
        return tree_text(tree, "%.0f", number);
    if (tree->language >= LANGUAGE_GODOT3 && number >= 0x1p31)
        return tree_text(tree, "(uint(%.0f) * uint(2) + uint(%.0f))", floor(number / 2),
                         fmod(number, 2));
    return tree->language >= LANGUAGE_GODOT3 ? tree_text(tree, "uint(%.0f)", number)
                                             : tree_text(tree, "0x%lxu", (unsigned long)number);
}

static bool is_cast(const Tree *tree, const Node *node) {
    return is_hlsl(tree) && node->kind == CONSTRUCT && !node->first->next && node->type->size > 1;
}

static bool is_product_with_matrix(const Node *node) {
    const Type *a = node->first->type, *b = node->first->next->type;
    return is_text(node->text, "*") && (a->kind == MATRIX || b->kind == MATRIX) && a->size > 1 &&
           b->size > 1;
}

static int precedence(const Tree *tree, const Node *node) {
    if (node->kind == BINARY)
        return precedence_of(node->text);
    if (node->kind == CHOICE && !is_wgsl(tree))
        return OF_CHOICE;
    return node->kind == UNARY || node->number < 0 || is_cast(tree, node) ? OF_UNARY : OF_POSTFIX;
}

static const char *operand(Tree *tree, const Node *node, int least) {
    const char *text = spell(tree, node);
    return precedence(tree, node) < least ? tree_text(tree, "(%s)", text) : text;
}

// WGSL requires the brackets that a careful reader wants round bits, comparisons and logic.
static const char *spell_binary(Tree *tree, const Node *node) {
    const Node *a = node->first, *b = a->next;
    const char *operation = node->text;
    if (is_hlsl(tree) && is_product_with_matrix(node))
        return tree_text(tree, "mul(%s, %s)", spell(tree, b), spell(tree, a));
    int level = precedence_of(operation), least = level;
    if (is_among(operation, "& | ^ << >>"))
        least = OF_UNARY;
    else if (level < precedence_of("+"))
        least = precedence_of(is_among(operation, "&& ||") ? "==" : "<<");
    bool is_chain = is_among(operation, "&& || & | ^") && is_text(a->text, operation);
    const char *right = operand(tree, b, least == level ? level + 1 : least);
    if (b->kind == NUMBER && b->comment && is_among(operation, "== !="))
        right = tree_text(tree, "%s /* %s */", right, b->comment);
    if (is_wgsl(tree) && is_among(operation, "<< >>") && b->kind != NUMBER)
        right = tree_text(tree, "%s(%s)", type_name(tree, type_of(tree, UINT, b->type->size)),
                          spell(tree, b));
    const char *text =
        tree_text(tree, "%s %s %s", operand(tree, a, is_chain ? level : least), operation, right);
    if (tree->language <= LANGUAGE_WGSL && tree->language != LANGUAGE_GLSL && a->type->size > 1 &&
        node->type == type_of(tree, BOOL, 1))
        return tree_text(tree, "%s(%s)", operation[0] == '=' ? "all" : "any", text);
    return text;
}

const char *spell_list(Tree *tree, const Node *node) {
    const char **parts = tree_new(tree, (size_t)node_count(node->first) * sizeof *parts);
    const Symbol *parameter = node->kind == CALL ? node->symbol->parameters : NULL;
    size_t count = 0, size = 1;
    EACH(child, node->first) {
        // WGSL would read `a < b, c > d` as a template.
        const char *text = operand(tree, child, is_wgsl(tree) && child->next ? 8 : 0);
        if (is_wgsl(tree) && parameter && is_output(parameter))
            text = is_output(child->symbol) ? child->symbol->name : tree_text(tree, "&%s", text);
        size += strlen(parts[count++] = text) + 2;
        parameter = parameter ? parameter->next : NULL;
    }
    char *text = tree_new(tree, size), *at = text;
    for (size_t i = 0; i < count; i++) {
        at = (char *)memcpy(at, ", ", i ? 2 : 0) + (i ? 2 : 0);
        at = (char *)memcpy(at, parts[i], strlen(parts[i]) + 1) + strlen(parts[i]);
    }
    return text;
}

static const char *callee_name(Tree *tree, const Node *node) {
    if (node->kind != BUILTIN)
        return node->kind == CALL ? node->symbol->name : type_name(tree, node->type);
    const Builtin *builtin = builtin_find(node->text);
    if (is_text(node->text, "atan") && node->first->next && (is_hlsl(tree) || is_wgsl(tree)))
        return "atan2";
    const char *own = is_hlsl(tree) ? builtin->hlsl : is_wgsl(tree) ? builtin->wgsl : NULL;
    return own ? own : node->text;
}

const char *spell(Tree *tree, const Node *node) {
    const Node *a = node->first;
    if (tree->failed)
        return "";
    switch (node->kind) {
    case NUMBER:
        return spell_number(tree, node);
    case NAME:
        return is_wgsl(tree) && is_output(node->symbol)
                   ? tree_text(tree, "(*%s)", node->symbol->name)
                   : node->symbol->name;
    case MEMBER:
    case SWIZZLE:
        return tree_text(tree, "%s.%s", operand(tree, a, OF_POSTFIX),
                         node->symbol ? node->symbol->name : node->text);
    case INDEX:
        if (a->type->kind <= FLOAT && a->next->kind == NUMBER)
            return tree_text(tree, "%s.%c", operand(tree, a, OF_POSTFIX),
                             "xyzw"[(int)a->next->number & 3]);
        return tree_text(tree, "%s[%s]", operand(tree, a, OF_POSTFIX), spell(tree, a->next));
    case UNARY:
        return tree_text(tree, "%s%s", node->text, operand(tree, a, OF_POSTFIX));
    case BINARY:
        return spell_binary(tree, node);
    case CHOICE:
        if (is_wgsl(tree))
            return tree_text(tree, "select(%s, %s, %s)", operand(tree, a->next->next, 8),
                             operand(tree, a->next, 8), spell(tree, a));
        return tree_text(tree, "%s ? %s : %s", operand(tree, a, 1), operand(tree, a->next, 1),
                         operand(tree, a->next->next, tree->language >= LANGUAGE_GODOT3));
    default:
        if (is_cast(tree, node))
            return tree_text(tree, "(%s)%s", type_name(tree, node->type),
                             operand(tree, a, OF_POSTFIX));
        return tree_text(tree, "%s(%s)", callee_name(tree, node), spell_list(tree, node));
    }
}
