#pragma once

#include "taktmap/search/partition/branching.hpp"

namespace taktmap::search {

/// Under `tight`, waits grow with the users' responses, and columns assume the least that are
/// possible. If the picked cores give responses that would make a picked queue wait longer, this
/// asks about one of them: the answer yes rules its column out, and no raises what is assumed.
std::optional<Question> window_question(const Program& program, const Outlook& outlook,
                                        const std::vector<Pick>& picks, Meter& meter);

}  // namespace taktmap::search
