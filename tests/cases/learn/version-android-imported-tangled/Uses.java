package app;

import android.os.Build;
import android.view.Window;
import android.util.Log;
import java.util.*;

class Uses {
    private static final boolean HAS_DIVIDER = Build.VERSION.SDK_INT >= Build.VERSION_CODES.P;
    private Window host;

    Runnable badDeferred(int tint) {
        return () -> host.setNavigationBarDividerColor(tint);
    }

    void badOlderRelease(Window dialog) {
        if (Build.VERSION.SDK_INT >= Build.VERSION_CODES.LOLLIPOP) {
            dialog.setStatusBarColor(0);
            dialog.setNavigationBarDividerColor(0);
        }
    }

    void badReversed(Window dialog, int tint) {
        if (Build.VERSION.SDK_INT < Build.VERSION_CODES.P) {
            dialog.setNavigationBarDividerColor(tint);
        }
    }

    void badAfterGuard(int tint) {
        if (Build.VERSION.SDK_INT >= Build.VERSION_CODES.P) {
            Log.i("Ui", "tinting");
        }
        host.setNavigationBarDividerColor(tint);
    }

    void okStaticFlag(int tint) {
        if (HAS_DIVIDER) {
            host.setNavigationBarDividerColor(tint);
        }
    }

    void okEarlyReturn(List<Window> windows) {
        if (Build.VERSION.SDK_INT < Build.VERSION_CODES.P) {
            return;
        }
        for (Window each : windows) {
            each.setNavigationBarDividerColor(0);
        }
    }

    void okNumber(Window dialog) {
        final int sdk = Build.VERSION.SDK_INT;
        if (sdk >= 28) {
            dialog.setNavigationBarDividerColor(0);
        }
    }

    void okGuardOutsideLambda(List<Window> windows, int tint) {
        if (Build.VERSION.SDK_INT >= Build.VERSION_CODES.P) {
            windows.forEach(each -> each.setNavigationBarDividerColor(tint));
        }
    }

    void okNewerRelease(Window dialog) {
        if (dialog != null && Build.VERSION.SDK_INT >= Build.VERSION_CODES.R) {
            dialog.setNavigationBarDividerColor(0);
        }
    }

    void okTitleOnly(boolean dark) {
        host.setTitle(dark ? "Night" : "Day");
    }
}
