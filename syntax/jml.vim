" A .jml file is Java without bodies.
runtime! syntax/java.vim
