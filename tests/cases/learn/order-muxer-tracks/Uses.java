package app;

import java.util.*;
import reelkit.mux.*;

class Uses {
    private Muxer recorder;

    void badLateSubtitles(String path, boolean subtitles) {
        Muxer mp4 = Muxers.file(path);
        mp4.addTrack("h264");
        mp4.begin();
        if (subtitles) {
            mp4.addTrack("tx3g");
        }
    }

    void badReference(String channel, List<String> codecs) {
        LiveMuxer stream = Muxers.live(channel);
        stream.latency(200);
        stream.begin();
        codecs.forEach(stream::addTrack);
    }

    void badBeginInsideLoop(String path, List<String> codecs) {
        Muxer mkv = Muxers.file(path);
        for (String codec : codecs) {
            mkv.addTrack(codec);
            mkv.begin();
        }
    }

    void badField(byte[] header) {
        recorder.begin();
        recorder.title("Take 2");
        this.recorder.write(recorder.addTrack("pcm"), header);
    }

    void okLoopThenBegin(String path, List<String> codecs) {
        Muxer mkv = Muxers.file(path);
        for (String codec : codecs) {
            mkv.addTrack(codec);
        }
        mkv.begin();
    }

    void okFreshEachRound(List<String> paths, byte[] sample) {
        for (String path : paths) {
            Muxer part = Muxers.file(path);
            int id = part.addTrack("opus");
            part.begin();
            part.write(id, sample);
        }
    }

    void okReassigned(String first, String second) {
        Muxer out = Muxers.file(first);
        out.addTrack("vp9");
        out.begin();
        out = Muxers.file(second);
        out.addTrack("vp9");
        out.begin();
    }

    void okTwoOutputs(String path, String channel) {
        Muxer archive = Muxers.file(path);
        LiveMuxer stream = Muxers.live(channel);
        archive.addTrack("av1");
        archive.begin();
        stream.addTrack("av1");
        stream.begin();
    }

    void okCommandSwitch(String command, String argument) {
        switch (command) {
            case "begin":
                recorder.begin();
                break;
            case "track":
                recorder.addTrack(argument);
                break;
            default:
                recorder.title(argument);
        }
    }

    void okWritesAfterBegin(Muxer out, byte[] sample) {
        int id = out.addTrack("flac");
        out.begin();
        out.write(id, sample);
        out.write(id, sample);
    }
}
