package app;

import android.app.Activity;
import android.content.Context;
import android.content.SharedPreferences;
import java.util.List;

class Uses {
    private static final int SHARED = Context.MODE_WORLD_READABLE;
    private Context app;

    void badEditorChain(String token) {
        app.getSharedPreferences("auth", Context.MODE_WORLD_READABLE).edit().putString("token", token).apply();
    }

    SharedPreferences badThroughActivity(Activity screen) {
        return screen.getSharedPreferences("ui", Activity.MODE_WORLD_READABLE);
    }

    void badConstantField(List<String> files) {
        for (String file : files) {
            app.getSharedPreferences(file, SHARED).edit().clear().apply();
        }
    }

    boolean badCombinedFlags() {
        int mode = Context.MODE_WORLD_READABLE | Context.MODE_MULTI_PROCESS;
        return app.getSharedPreferences("sync", mode).getBoolean("on", false);
    }

    SharedPreferences okZero() {
        return app.getSharedPreferences("ui", 0);
    }

    SharedPreferences okThroughActivity(Activity screen) {
        return screen.getSharedPreferences("ui", Activity.MODE_PRIVATE);
    }

    String okNullDefault() {
        return app.getSharedPreferences("account", Context.MODE_PRIVATE).getString("name", null);
    }

    SharedPreferences okParameter(String file, int mode) {
        return app.getSharedPreferences(file, mode);
    }

    void okLocal(List<String> files) {
        final int mode = Context.MODE_PRIVATE;
        files.forEach(f -> app.getSharedPreferences(f, mode).edit().clear().apply());
    }

    boolean okAudit(int mode) {
        return (mode & Context.MODE_WORLD_READABLE) != 0;
    }
}
