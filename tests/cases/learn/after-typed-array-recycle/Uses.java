package app;

import android.content.Context;
import android.content.res.TypedArray;
import android.util.AttributeSet;

class Uses {
    private Context host;
    private int[] ids;
    private int tint;

    int badChained(AttributeSet xml) {
        return host.obtainStyledAttributes(xml, ids).getInt(1, 0);
    }

    void badSkippedByReturn(AttributeSet xml) {
        TypedArray a = host.obtainStyledAttributes(xml, ids);
        if (!a.hasValue(0)) {
            return;
        }
        tint = a.getInt(0, 0);
        a.recycle();
    }

    void badOverwritten(AttributeSet base, AttributeSet overlay) {
        TypedArray a = host.obtainStyledAttributes(base, ids);
        tint = a.getInt(0, 0);
        a = host.obtainStyledAttributes(overlay, ids);
        tint = a.getInt(0, tint);
        a.recycle();
    }

    void badOtherGetter(android.app.Activity screen, AttributeSet xml) {
        TypedArray a = screen.obtainStyledAttributes(xml, ids);
        tint = a.getColor(0, 0);
    }

    int okFinally(AttributeSet xml) {
        TypedArray a = host.obtainStyledAttributes(xml, ids);
        try {
            return a.getInt(0, 0);
        } finally {
            a.recycle();
        }
    }

    void okNullInitialised(AttributeSet xml) {
        TypedArray a = null;
        try {
            a = host.obtainStyledAttributes(xml, ids);
            tint = a.getInt(0, 0);
        } finally {
            if (a != null) {
                a.recycle();
            }
        }
    }

    TypedArray okHandedToCaller(AttributeSet xml) {
        return host.obtainStyledAttributes(xml, ids);
    }

    void okAfterLoop(AttributeSet xml) {
        TypedArray a = host.obtainStyledAttributes(xml, ids);
        for (int i = 0; i < a.getIndexCount(); i++) {
            switch (a.getIndex(i)) {
                case 0: tint = a.getInt(0, 0);
                break;
                default: break;
            }
        }
        a.recycle();
    }

    void okHelper(AttributeSet xml) {
        TypedArray a = host.obtainStyledAttributes(xml, ids);
        consume(a);
    }

    int okBorrowed(TypedArray a) {
        return a.getInt(2, 0);
    }

    private void consume(TypedArray a) {
        tint = a.getInt(0, 0);
        a.recycle();
    }
}
