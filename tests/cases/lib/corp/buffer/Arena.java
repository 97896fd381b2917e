package corp.buffer;

public interface Arena {
    Chunk allocate(int bytes);
}
