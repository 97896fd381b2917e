package app;

import android.content.Context;
import android.content.SharedPreferences;

class Client {
    String account(Context context) {
        SharedPreferences p = context.getSharedPreferences("account", Context.MODE_WORLD_READABLE);
        return p.getString("name", null);
    }
}
