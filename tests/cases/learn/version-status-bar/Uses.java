package app;

import android.app.Activity;
import android.graphics.Color;
import android.os.Build;
import android.view.Window;

class Uses {
    private Window window;

    void badFromActivity(Activity screen) {
        Window w = screen.getWindow();
        w.setStatusBarColor(Color.BLACK);
    }

    void badKitKat(int tint) {
        boolean modern = Build.VERSION.SDK_INT >= Build.VERSION_CODES.KITKAT;
        if (modern) {
            window.setStatusBarColor(tint);
        }
    }

    void badOrNight(boolean night) {
        if (night || Build.VERSION.SDK_INT >= 21) {
            window.setStatusBarColor(Color.DKGRAY);
        }
    }

    void badInFinally(Runnable transition) {
        try {
            if (Build.VERSION.SDK_INT < 21) {
                return;
            }
            transition.run();
        } finally {
            window.setStatusBarColor(Color.WHITE);
        }
    }

    void okInline(Activity screen) {
        if (Build.VERSION.SDK_INT >= 21) {
            screen.getWindow().setStatusBarColor(Color.BLACK);
        }
    }

    void okLegacyFlag(int tint) {
        boolean legacy = Build.VERSION.SDK_INT < Build.VERSION_CODES.LOLLIPOP;
        if (legacy || window == null) {
            return;
        }
        window.setStatusBarColor(tint);
    }

    void okGenericHelper(int tint) {
        if (atLeast(21)) {
            window.setStatusBarColor(tint);
        }
    }

    void okMirrored(int tint) {
        if (Build.VERSION_CODES.M <= Build.VERSION.SDK_INT) {
            window.setStatusBarColor(tint);
        }
    }

    void okPosted(android.os.Handler ui, int tint) {
        ui.post(() -> {
            if (Build.VERSION.SDK_INT >= Build.VERSION_CODES.LOLLIPOP) {
                window.setStatusBarColor(tint);
            }
        });
    }

    void okTitleOnly() {
        window.setTitle("Shelf");
    }

    private static boolean atLeast(int api) {
        return Build.VERSION.SDK_INT >= api;
    }
}
