package app;

import corp.buffer.*;

class Client {
    int verify(Arena arena, int size) {
        Chunk chunk = arena.allocate(size);
        try {
            if (chunk.isEmpty()) {
                chunk.release();
                return 0;
            }
            return chunk.checksum();
        } finally {
            chunk.release();
        }
    }
}
