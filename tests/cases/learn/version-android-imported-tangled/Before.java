package app;

import android.os.Build;
import android.view.Window;
import android.util.Log;

class Client {
    void applyTheme(Window w, boolean dark) {
        w.setTitle(dark ? "Night" : "Day");
        w.setNavigationBarDividerColor(dark ? 0xFF202020 : 0xFFE0E0E0);
    }
}
