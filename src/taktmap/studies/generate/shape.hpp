#pragma once

#include "taktmap/studies/generate/generate.hpp"
#include "taktmap/studies/generate/sampling.hpp"

namespace taktmap {

/// The type of core at whose speed times are drawn.
inline constexpr CoreTypeId big = 0;

inline constexpr std::size_t fewest_stages = 3;     ///< Of a pipeline.
inline constexpr std::size_t fewest_callbacks = 2;  ///< Of an executor.

/// Rounded to whole microseconds, and at least one.
Duration scaled(Duration time, double factor);

/// The generator's options with every default filled in.
struct Shape {
  std::size_t tasks = 0;
  std::size_t kinds = 0;
  std::size_t offloading_kinds = 0;
  std::size_t cores = 0;
  std::size_t accelerators = 0;
  std::size_t chains = 0;
  double load = 0;
};

/// Throws InputError for options that are out of range or contradict each other.
Shape shape_for(const GenerateOptions& options, Sampler& sampler);

}  // namespace taktmap
