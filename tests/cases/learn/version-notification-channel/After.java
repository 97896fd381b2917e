package app;

import android.app.NotificationChannel;
import android.app.NotificationManager;
import android.os.Build;
import android.os.Build.VERSION;
import android.util.Log;

class Client {
    void registerChannel(NotificationManager manager, NotificationChannel channel) {
        if (Build.VERSION.SDK_INT < Build.VERSION_CODES.O) {
            Log.i("push", "channels are not supported");
            return;
        }
        manager.createNotificationChannel(channel);
    }

    void clear(NotificationManager nm) {
        nm.cancel(1);
        Log.i("push", "cleared");
    }
}
