taktmap_library(model taktmap::fmt taktmap::utf8proc)
