package app;

import java.util.*;
import paylane.pos.*;

class Uses {
    private static final int MIN_FOR_TIPS = 7;
    private Terminal counter;

    void badTooLow(Terminal pos) {
        if (pos.protocolVersion() >= Protocol.CONTACTLESS) {
            pos.promptTip(10);
        }
    }

    void badOffByOne(HandheldTerminal pos) {
        int version = pos.protocolVersion();
        if (version < 6) {
            return;
        }
        pos.vibrate();
        pos.promptTip(12);
    }

    void badOtherTerminal(HandheldTerminal table) {
        if (counter.protocolVersion() >= Protocol.TIPPING) {
            table.promptTip(18);
        }
    }

    void badOtherNumber(List<Terminal> lanes) {
        for (Terminal lane : lanes) {
            if (lane.batteryPercent() >= 7) {
                lane.promptTip(5);
            }
        }
    }

    void okGreaterThanSix(Terminal pos) {
        if (pos.protocolVersion() > 6) pos.promptTip(10);
    }

    void okOwnConstant() {
        if (counter.protocolVersion() < MIN_FOR_TIPS) {
            counter.show("Tips in cash, please");
        } else {
            counter.promptTip(20);
        }
    }

    void okNewerLevel(HandheldTerminal pos, int guests) {
        int version = pos.protocolVersion();
        if (guests > 1 && version >= Protocol.SPLIT_BILL) {
            for (int i = 0; i < guests; i++) {
                pos.promptTip(10);
            }
        }
    }

    void okHelper(Terminal pos, long cents) {
        if (supportsTips(pos)) {
            pos.promptTip(15);
        }
        pos.charge(cents);
    }

    private static boolean supportsTips(Terminal t) {
        return Protocol.TIPPING <= t.protocolVersion();
    }

    void okStream(List<Terminal> lanes) {
        lanes.stream().filter(t -> t.protocolVersion() >= Protocol.TIPPING).forEach(t -> t.promptTip(5));
    }

    void okOldCallsOnly(Terminal pos, long cents) {
        pos.show("Thank you");
        pos.charge(cents);
    }
}
