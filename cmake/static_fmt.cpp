// Debian has no static fmt, and its header-only mode is slow to compile in every file. So its
// definitions are compiled once, here.

#include <fmt/format-inl.h>

template auto fmt::detail::thousands_sep_impl<char>(locale_ref) -> thousands_sep_result<char>;
template auto fmt::detail::decimal_point_impl<char>(locale_ref) -> char;
