package app;

import android.content.ContentResolver;
import android.content.Context;
import android.database.Cursor;
import android.database.MatrixCursor;
import android.database.sqlite.SQLiteDatabase;
import android.net.Uri;
import android.widget.CursorAdapter;
import java.io.*;
import java.util.*;

class Uses {
    private SQLiteDatabase db;
    private CursorAdapter adapter;

    boolean badCountedInChain() {
        return db.rawQuery("select 1 from notes", null).getCount() > 0;
    }

    String badClosedOnlyWhenNotEmpty(ContentResolver resolver, Uri uri) {
        String name = "";
        Cursor c = resolver.query(uri, null, null, null, null);
        if (c != null && c.moveToFirst()) {
            name = c.getString(0);
            c.close();
        }
        return name;
    }

    String badCursorNeverMoved() {
        try (Cursor c = db.rawQuery("select title from notes", null)) {
            return c.getCount() > 0 ? c.getString(0) : "";
        }
    }

    String badMoveResultIgnored(String id) {
        try (Cursor c = db.rawQuery("select title from notes where id = ?", new String[] {id})) {
            c.moveToFirst();
            return c.getString(0);
        }
    }

    void badPrivateFileNotClosed(Context context, byte[] data) throws IOException {
        FileOutputStream out = context.openFileOutput("state", Context.MODE_PRIVATE);
        out.write(data);
        out.flush();
    }

    Cursor okProviderReturnsCursor(ContentResolver resolver, Uri uri) {
        Cursor c = db.query("notes", null, null, null, null, null, null);
        c.setNotificationUri(resolver, uri);
        return c;
    }

    void okAdapterTakesCursor() {
        Cursor c = db.rawQuery("select _id, title from notes", null);
        adapter.changeCursor(c);
    }

    List<String> okAfterLastLoop() {
        List<String> titles = new ArrayList<>();
        try (Cursor c = db.rawQuery("select title from notes", null)) {
            c.moveToFirst();
            while (!c.isAfterLast()) {
                titles.add(c.getString(0));
                c.moveToNext();
            }
        }
        return titles;
    }

    String okCountThenMove() {
        try (Cursor c = db.rawQuery("select title from notes", null)) {
            if (c.getCount() == 0) {
                return "";
            }
            c.moveToFirst();
            return c.getString(0);
        }
    }

    long okNullAndClosedTests(ContentResolver resolver, Uri uri) {
        Cursor c = null;
        try {
            c = resolver.query(uri, null, null, null, null);
            if (c == null || !c.moveToFirst()) {
                return -1;
            }
            return c.getLong(0);
        } finally {
            if (c != null && !c.isClosed()) {
                c.close();
            }
        }
    }

    String okAdapterLendsRow(int position) {
        Cursor c = (Cursor) adapter.getItem(position);
        return c == null ? "" : c.getString(1);
    }

    int okMatrixCursorInMemory() {
        MatrixCursor c = new MatrixCursor(new String[] {"_id"});
        c.addRow(new Object[] {1});
        return c.getCount();
    }
}
