class Post {
    //@ ensures \result == parcel.größe;
    static int size(Parcel parcel) {
        return parcel.größe;
    }
}
