class Stack<E> {
    Stack() {}

    boolean empty() { return cells.length == 0; }
    E peek() { return cells[top()]; }
    E pop() { return delete(top()); }

    E push(E element) {
        insert(cells.length, element);
        return element;
    }

    int search(Object wanted) {
        int at = Cells.lastIndexOf(cells, wanted);
        return at < 0 ? -1 : cells.length - at;
    }

    private int top() {
        if (cells.length == 0) throw new EmptyStackException();
        return cells.length - 1;
    }
}
