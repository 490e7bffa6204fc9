#pragma once

#include "taktmap/formats/import/imported.hpp"

namespace taktmap::requests {

/// The reader of Amalthea guesses a deadline for each task that starts others before its end. If
/// the file's own mapping fails only by such guesses, this reads it again with deadlines that suit
/// it.
Imported fitted_to_own_mapping(Imported input);

}  // namespace taktmap::requests
