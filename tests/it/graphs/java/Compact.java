import module java.base;

void main() {
    var l = new ArrayList<String>();
    IO.println(l.getFirst());
}
