"""One module a command. Each holds a function of its own name, and imports what it needs in it."""
