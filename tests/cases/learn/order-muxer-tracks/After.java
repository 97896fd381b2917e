package app;

import java.util.*;
import reelkit.mux.*;

class Client {
    void export(String path, List<byte[]> samples) {
        Muxer muxer = Muxers.file(path);
        int track = muxer.addTrack("aac");
        muxer.begin();
        for (byte[] sample : samples) {
            muxer.write(track, sample);
        }
    }
}
