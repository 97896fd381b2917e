package app;

import android.app.NotificationChannel;
import android.app.NotificationManager;
import android.content.Context;
import android.os.Build;
import android.os.Build.VERSION;
import android.util.Log;
import java.util.List;

class Uses {
    private NotificationManager notifications;

    void badTooLow(NotificationChannel c) {
        if (Build.VERSION.SDK_INT >= Build.VERSION_CODES.M) {
            notifications.createNotificationChannel(c);
        }
    }

    void badCast(Context context, NotificationChannel c) {
        ((NotificationManager) context.getSystemService(Context.NOTIFICATION_SERVICE)).createNotificationChannel(c);
    }

    void badUpperBound(List<NotificationChannel> all) {
        if (Build.VERSION.SDK_INT <= 26) {
            for (NotificationChannel c : all) {
                notifications.createNotificationChannel(c);
            }
        }
    }

    void badAfterGuard(NotificationChannel c) {
        if (Build.VERSION.SDK_INT >= 26) {
            c.enableLights(true);
        }
        notifications.createNotificationChannel(c);
    }

    void okGreaterThan(NotificationChannel c) {
        if (VERSION.SDK_INT > 25) {
            notifications.createNotificationChannel(c);
        }
    }

    void okHelper(NotificationChannel c) {
        if (hasChannels()) {
            notifications.createNotificationChannel(c);
        }
    }

    void okLambda(List<NotificationChannel> all) {
        if (Build.VERSION.SDK_INT >= Build.VERSION_CODES.O) {
            all.forEach(c -> notifications.createNotificationChannel(c));
        }
    }

    void okLaterRelease(NotificationChannel c, boolean wanted) {
        if (wanted && Build.VERSION.SDK_INT >= Build.VERSION_CODES.Q) {
            notifications.createNotificationChannel(c);
        }
    }

    void okLocalLevel(NotificationChannel c) {
        int sdk = Build.VERSION.SDK_INT;
        if (sdk < 26) {
            Log.d("push", "legacy");
        } else {
            notifications.createNotificationChannel(c);
        }
    }

    void okOldCall() {
        notifications.cancelAll();
    }

    private static boolean hasChannels() {
        return Build.VERSION.SDK_INT >= Build.VERSION_CODES.O;
    }
}
