#pragma once

// The public interface. What docs/reference/cpp.md names keeps working in later releases; whatever
// else these headers declare may change.

#include "taktmap/analysis/chains/metrics.hpp"
#include "taktmap/analysis/result.hpp"
#include "taktmap/formats/deployment_reader.hpp"
#include "taktmap/formats/import.hpp"
#include "taktmap/formats/model_reader.hpp"
#include "taktmap/formats/model_writer.hpp"
#include "taktmap/model/triggers.hpp"
#include "taktmap/model/validation.hpp"
#include "taktmap/output/export/export.hpp"
#include "taktmap/output/html/report_page.hpp"
#include "taktmap/output/json/documents.hpp"
#include "taktmap/output/text/explanation.hpp"
#include "taktmap/output/text/model_cautions.hpp"
#include "taktmap/output/text/outcome.hpp"
#include "taktmap/output/text/result.hpp"
#include "taktmap/search/optimize.hpp"
#include "taktmap/studies/explain/explain.hpp"
#include "taktmap/studies/generate/generate.hpp"
#include "taktmap/studies/trial/trial.hpp"
