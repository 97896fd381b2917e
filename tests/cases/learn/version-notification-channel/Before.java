package app;

import android.app.NotificationChannel;
import android.app.NotificationManager;

class Client {
    void setup(NotificationManager nm, NotificationChannel channel) {
        nm.createNotificationChannel(channel);
    }

    void clear(NotificationManager nm) {
        nm.cancel(1);
    }
}
