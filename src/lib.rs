//! Owns the workspace's examples and integration tests, and compiles the code in the README and in docs/worlds.md.

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../docs/worlds.md")]
struct Worlds;
