package app;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.WritableByteChannel;
import java.util.*;

class Uses {
    void badRenamed(WritableByteChannel sink, byte[] data) throws IOException {
        ByteBuffer packet = ByteBuffer.allocate(512);
        packet.putInt(data.length);
        packet.put(data);
        sink.write(packet);
    }

    void badFileChannel(FileChannel file, List<byte[]> records) throws IOException {
        for (byte[] entry : records) {
            var block = ByteBuffer.allocate(entry.length + 4);
            block.putInt(entry.length);
            block.put(entry);
            file.write(block);
        }
    }

    void badOtherFlipped(WritableByteChannel sink, byte[] data) throws IOException {
        ByteBuffer head = ByteBuffer.allocate(4);
        ByteBuffer body = ByteBuffer.allocate(data.length + 4);
        head.putInt(1);
        body.putInt(data.length);
        body.put(data);
        head.flip();
        sink.write(head);
        sink.write(body);
    }

    void badFlippedAfter(WritableByteChannel sink, byte[] data) throws IOException {
        ByteBuffer packet = ByteBuffer.allocate(256);
        packet.putInt(7).put(data);
        sink.write(packet);
        packet.flip();
    }

    void okInArgument(WritableByteChannel sink, byte[] data) throws IOException {
        ByteBuffer packet = ByteBuffer.allocate(256);
        packet.putInt(data.length);
        packet.put(data);
        sink.write(packet.flip());
    }

    void okDrainLoop(FileChannel file, byte[] data) throws IOException {
        ByteBuffer block = ByteBuffer.allocate(4096);
        block.putInt(data.length);
        block.put(data);
        block.flip();
        while (block.hasRemaining()) {
            file.write(block);
        }
    }

    void okOneChain(WritableByteChannel sink, byte[] data) throws IOException {
        sink.write(ByteBuffer.allocate(256).putInt(data.length).put(data).flip());
    }

    byte[] okArrayOnly(byte[] data) {
        ByteBuffer packet = ByteBuffer.allocate(data.length + 4);
        packet.putInt(data.length);
        packet.put(data);
        return packet.array();
    }

    void okReused(WritableByteChannel sink, List<byte[]> records) throws IOException {
        ByteBuffer scratch = ByteBuffer.allocate(1024);
        for (byte[] entry : records) {
            scratch.clear();
            scratch.putInt(entry.length);
            scratch.put(entry);
            scratch.flip();
            sink.write(scratch);
        }
    }
}
