package corp.buffer;

public interface Chunk {
    int checksum();

    boolean isEmpty();

    void release();
}
