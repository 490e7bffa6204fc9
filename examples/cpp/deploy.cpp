// Prints the best deployment of a model: deploy waters2019.yaml

#include <iostream>
#include <taktmap/taktmap.hpp>

int main(int argc, char** argv) try {
  const taktmap::Model model = taktmap::load_model(argc > 1 ? argv[1] : "model.yaml");
  const taktmap::Result result = taktmap::optimize(model, {.time_limit = std::chrono::minutes(1)});
  std::cout << word_for(result.status, taktmap::status_keywords) << '\n';
  if (!result.answer) return 1;

  for (taktmap::TaskId task = 0; task < model.tasks.size(); ++task) {
    const taktmap::Assignment& chosen = result.answer->deployment[task];
    std::cout << model.tasks[task].name << " on " << model.platform.cores[chosen.core].name
              << " at priority " << chosen.priority << " responds within "
              << result.answer->bounds.tasks[task].response->ns() << " ns\n";
  }
} catch (const taktmap::InputError& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
