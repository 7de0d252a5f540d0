package zoo.keepers;

class Spider extends zoo.Animal {
    public int legs() { return 8; }
}
