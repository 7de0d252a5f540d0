"""One module for each LSP feature. They read the marks and call the checker, and hold no analysis of their own."""
