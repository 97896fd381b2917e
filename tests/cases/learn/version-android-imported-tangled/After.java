package app;

import android.os.Build;
import android.view.Window;
import android.util.Log;

class Client {
    private static final String TAG = "Theme";

    void applyTheme(Window window, boolean dark) {
        String title = dark ? "Night" : "Day";
        int divider = dark ? 0xFF202020 : 0xFFE0E0E0;
        window.setTitle(title);
        if (Build.VERSION.SDK_INT >= Build.VERSION_CODES.P) {
            window.setNavigationBarDividerColor(divider);
        } else {
            Log.d(TAG, "divider colour is not supported");
        }
    }
}
