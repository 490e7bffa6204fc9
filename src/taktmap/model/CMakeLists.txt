taktmap_library(model fmt::fmt PkgConfig::utf8proc)
