taktmap_library(model fmt::fmt)
