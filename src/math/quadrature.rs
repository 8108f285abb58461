//! Deterministic numerical integration.
