package depot;

public interface Manifest {
    void addLine(String line);
    void seal();
    String id();
}
