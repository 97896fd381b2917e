package app;

import android.content.Context;
import android.content.res.TypedArray;
import android.util.AttributeSet;

class Client {
    int radius(Context context, AttributeSet set, int[] attrs) {
        TypedArray values = context.obtainStyledAttributes(set, attrs);
        int radius = values.getInt(0, 4);
        values.recycle();
        return radius;
    }
}
