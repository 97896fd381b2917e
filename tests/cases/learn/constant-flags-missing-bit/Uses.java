package app;

import corp.alarm.*;

class Uses {
    private static final int DEFAULTS = Flags.REPLACE;
    private static final int SAFE = Flags.IMMUTABLE | Flags.REPLACE;

    void badNested(Alarms clock, long when) {
        clock.schedule(when, Trigger.create("sync", 0, Flags.REPLACE));
    }

    Trigger badFieldConstant(int id) {
        return Trigger.create("snooze", id, DEFAULTS);
    }

    Trigger badOtherBitAdded(int id) {
        int bits = Flags.REPLACE | Flags.WAKE;
        return Trigger.create("wake", id, bits);
    }

    Trigger badBitInWrongArgument() {
        return Trigger.create("sync", Flags.IMMUTABLE, Flags.REPLACE);
    }

    Trigger okOperandsSwapped(int id) {
        return Trigger.create("sync", id, Flags.IMMUTABLE | Flags.REPLACE);
    }

    Trigger okThreeBits(int id) {
        return Trigger.create("wake", id, Flags.WAKE | Flags.REPLACE | Flags.IMMUTABLE);
    }

    Trigger okFieldConstant() {
        return Trigger.create("snooze", 2, SAFE);
    }

    Trigger okCompoundAssignment(int id, boolean wake) {
        int bits = Flags.REPLACE;
        bits |= Flags.IMMUTABLE;
        if (wake) {
            bits |= Flags.WAKE;
        }
        return Trigger.create("poll", id, bits);
    }

    Trigger okAddsToCallers(int id, int requested) {
        return Trigger.create("poll", id, requested | Flags.IMMUTABLE);
    }

    Trigger okHelper(int id) {
        return Trigger.create("poll", id, immutable(Flags.REPLACE));
    }

    private static int immutable(int bits) {
        return bits | Flags.IMMUTABLE;
    }
}
