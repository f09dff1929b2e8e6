torque: '*vääntömoment*'
rated: nimellis*
