//! Owns the workspace's examples and integration tests, and compiles the README's code.

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
