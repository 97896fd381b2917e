package app;

import java.text.SimpleDateFormat;
import java.util.*;

class Client {
    private static final SimpleDateFormat STAMP = new SimpleDateFormat("yyyy-MM-dd HH:mm");

    String stamp(Date when) {
        return STAMP.format(when);
    }
}
