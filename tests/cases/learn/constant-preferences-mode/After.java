package app;

import android.content.Context;
import android.content.SharedPreferences;

class Client {
    String account(Context context) {
        SharedPreferences prefs = context.getSharedPreferences("account", Context.MODE_PRIVATE);
        return prefs.getString("name", "");
    }
}
