package app;

import corp.alarm.*;

class Client {
    void remind(Alarms alarms, int noteId, long delay) {
        long at = System.currentTimeMillis() + delay;
        Trigger trigger = Trigger.create("remind", noteId, Flags.REPLACE | Flags.IMMUTABLE);
        alarms.schedule(at, trigger);
    }
}
