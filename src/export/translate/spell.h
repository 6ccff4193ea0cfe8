// Expressions as text, in the tree's language.
#pragma once

#include "export/translate/tree.h"

const char *spell(Tree *tree, const Node *node);
// The children of a node, between commas.
const char *spell_list(Tree *tree, const Node *node);
