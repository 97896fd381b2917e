package depot;

public interface Conveyor {
    boolean isJammed();
    void advance(int steps);
    String id();
}
