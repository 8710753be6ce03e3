"""The choice of an engine for one core, and the engines that are not tables."""
