package app;

import corp.prefs.*;

class Client {
    void rememberWindow(Settings settings, int width, int height) {
        Editor editor = settings.edit();
        editor.set("width", Integer.toString(width));
        editor.set("height", Integer.toString(height));
    }
}
