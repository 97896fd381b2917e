package corp.buffer;

public interface DirectChunk extends Chunk {
    long address();
}
