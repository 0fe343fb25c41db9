"""An engine in a process of its own, which can be stopped at any moment, and whose crash harms no one."""
