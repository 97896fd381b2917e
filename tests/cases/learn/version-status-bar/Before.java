package app;

import android.view.Window;

class Client {
    void theme(Window window, int c) {
        window.setTitle("Library");
        window.setStatusBarColor(c);
    }
}
