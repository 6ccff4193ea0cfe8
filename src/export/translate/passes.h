// The passes, in the order in which they run. Each has a file of its own.
#pragma once

#include "export/translate/tokens.h"

void parse(Tree *tree, const Token *tokens);

// These three repeat until nothing more goes.
void fold(Tree *tree);
void prune(Tree *tree);
void tidy(Tree *tree);

void lower(Tree *tree);
void flatten_structs(Tree *tree);
void pass_globals(Tree *tree);
// Release the text with free().
char *print(Tree *tree, const char *opening);
