package app;

import java.util.*;
import reelkit.mux.*;

class Client {
    void export(String path, List<byte[]> samples) {
        Muxer muxer = Muxers.file(path);
        muxer.begin();
        int track = muxer.addTrack("aac");
        for (byte[] sample : samples) {
            muxer.write(track, sample);
        }
    }
}
