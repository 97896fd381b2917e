package app;

import java.util.*;
import shop.*;

class Uses {
    void badHalt() {
        new Device().halt();
    }

    void badReference(List<Device> all) {
        all.forEach(Device::halt);
    }

    void okShutdown(Device d) {
        d.shutdown();
    }

    void okBeep(Device d) {
        d.beep();
    }
}
