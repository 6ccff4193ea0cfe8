// What earlier runs' manifests mean for this one, which must leave them all true.
#pragma once

#include "commands/apply/manifest.h"

// Takes over the rows of the manifest that this run replaces, settles the tasks, and writes it for
// the first time. Refuses if the name is another file's, if a run with other draws is at work or
// would leave its images beside ours, or if an image that is to be made is in another manifest.
bool claim_manifest(Manifest *manifest, bool resumes, Error *error);
