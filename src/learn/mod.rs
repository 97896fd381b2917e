//! From a fix to the smallest rule that passes its own checks.
