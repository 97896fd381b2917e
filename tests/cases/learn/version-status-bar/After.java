package app;

import android.os.Build;
import android.view.Window;

class Client {
    void theme(Window window, int accent) {
        window.setTitle("Library");
        if (isLollipop()) {
            window.setStatusBarColor(accent);
        }
    }

    private static boolean isLollipop() {
        return Build.VERSION.SDK_INT >= Build.VERSION_CODES.LOLLIPOP;
    }
}
