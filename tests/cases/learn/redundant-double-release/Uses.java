package app;

import corp.buffer.*;
import java.util.*;

class Uses {
    private Chunk held;

    int badCatchAndFinally(Arena memory) {
        Chunk block = memory.allocate(64);
        try {
            return block.checksum();
        } catch (IllegalStateException e) {
            block.release();
            return -1;
        } finally {
            block.release();
        }
    }

    void badStraightLine(DirectChunk block) {
        long at = block.address();
        block.release();
        System.out.println("freed " + at);
        block.release();
    }

    void badMissingReturn(Arena memory, List<Integer> sums) {
        Chunk block = memory.allocate(64);
        if (block.isEmpty()) {
            block.release();
        } else {
            sums.add(block.checksum());
        }
        block.release();
    }

    void badAlias(Arena memory) {
        Chunk block = memory.allocate(8);
        Chunk view = block;
        try {
            System.out.println(view.checksum());
            view.release();
        } finally {
            block.release();
        }
    }

    int okOncePerPath(Arena memory) {
        Chunk block = memory.allocate(64);
        if (block.isEmpty()) {
            block.release();
            return 0;
        }
        try {
            return block.checksum();
        } finally {
            block.release();
        }
    }

    void okEachElement(List<Chunk> blocks) {
        for (Chunk block : blocks) {
            block.release();
        }
    }

    void okTwoChunks(Arena memory) {
        Chunk head = memory.allocate(8);
        Chunk tail = memory.allocate(8);
        try {
            System.out.println(head.checksum() ^ tail.checksum());
        } finally {
            head.release();
            tail.release();
        }
    }

    int okReallocated(Arena memory) {
        Chunk block = memory.allocate(8);
        if (block.isEmpty()) {
            block.release();
            block = memory.allocate(4096);
        }
        try {
            return block.checksum();
        } finally {
            block.release();
        }
    }

    void okNulledAfterRelease(Arena memory) {
        Chunk block = memory.allocate(8);
        try {
            if (block.isEmpty()) {
                block.release();
                block = null;
            }
        } finally {
            if (block != null) {
                block.release();
            }
        }
    }

    void okFieldOnce() {
        if (held != null) {
            held.release();
            held = null;
        }
    }
}
